namespace Crossplane.Fn.Pool;

/// <summary>Sorts the records under one name into ours and other people's, and plans what to do with ours.</summary>
internal sealed class NamePlanner
{
    // These decide where a host points. Any other type can sit beside a record that we already publish.
    private static readonly string[] AddressTypes = ["A", "CNAME", "ALIAS", "ANAME", "LUA", "NS", "FORWARD", "STEALTH"];

    private readonly DesiredName desired;
    private readonly RecordSet? wanted;
    private readonly List<DnsRecord> ours = [];
    private readonly List<DnsRecord> theirs = [];

    public NamePlanner(DesiredName desired, RecordLayout layout, IEnumerable<DnsRecord> records)
    {
        this.desired = desired;
        wanted = desired.Address is null ? null : new RecordSet(layout, desired.Address);
        var written = desired.Written.SelectMany(RecordsOf).ToList();
        foreach (var record in records)
        {
            (written.Exists(record.Matches) ? ours : theirs).Add(record);
        }
    }

    public int OurRecordCount => ours.Count;

    public NamePlan Plan()
    {
        if (desired.CannotRemove is not null)
        {
            return new NamePlan(desired, wanted) { Problem = desired.CannotRemove };
        }

        if (wanted is null)
        {
            return new NamePlan(desired, wanted) { Remove = ours };
        }

        if (FindObstacle(wanted) is { } obstacle)
        {
            return Blocked(obstacle);
        }

        var missing = MissingFrom(wanted);
        var surplus = SurplusTo(wanted);
        return (missing, desired.CannotAdd) switch
        {
            ([], _) => new NamePlan(desired, wanted) { Remove = surplus },
            (_, { } problem) => Blocked(problem),
            _ => new NamePlan(desired, wanted) { Add = missing, Superseded = surplus },
        };
    }

    /// <summary>A name that cannot have its records keeps what it was serving, and loses any half-written set.</summary>
    public NamePlan Blocked(DnsProblem problem)
    {
        var hasMoved = desired.Published is not null && MissingFrom(wanted) is [];
        return new NamePlan(desired, wanted) { Problem = problem, Remove = SurplusTo(hasMoved ? wanted : desired.Published) };
    }

    private DnsProblem? FindObstacle(RecordSet set)
    {
        if (!Ipv4.IsValid(set.Address))
        {
            return new(
                DnsProblemKind.InvalidAddress,
                $"The stored address '{set.Address}' is not an IPv4 address, so nothing is published for {desired.Subdomain}. "
                + "Correct it with 'pool commit --force', or release the name.");
        }

        return theirs.Find(record => IsInTheWay(record, set)) is { } other
            ? new(
                DnsProblemKind.Conflict,
                $"{other.Host} has a record of type {other.Type.ToUpperInvariant()} that the pool did not create. "
                + "Delete that record, or choose another name.")
            : null;
    }

    private bool IsInTheWay(DnsRecord record, RecordSet set)
    {
        var hidesWhatIsBelow = record.IsAt(desired.Subdomain) && (record.IsType("NS") || record.IsType("DNAME"));
        var atOurHost = set.Layout.HostsOf(desired.Subdomain).Any(record.IsAt);
        var wereThereFirst = RecordsOf(desired.Published).Any(published => record.IsAt(published.Host));
        return hidesWhatIsBelow || (atOurHost && (!wereThereFirst || AddressTypes.Any(record.IsType)));
    }

    private List<DnsRecord> MissingFrom(RecordSet? set) => [.. RecordsOf(set).Where(record => !ours.Exists(record.Matches))];

    /// <summary>Our records beyond one copy of each in the set.</summary>
    private List<DnsRecord> SurplusTo(RecordSet? set)
    {
        var surplus = ours.ToList();
        foreach (var record in RecordsOf(set))
        {
            if (surplus.Find(record.Matches) is { } kept)
            {
                surplus.Remove(kept);
            }
        }

        return surplus;
    }

    private IEnumerable<DnsRecord> RecordsOf(RecordSet? set) => set?.RecordsOf(desired.Subdomain) ?? [];
}
