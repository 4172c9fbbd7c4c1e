namespace Crossplane.Fn.Pool;

/// <summary>Sorts what lies at and below one name into ours and other people's.</summary>
internal sealed class NameRecords
{
    private readonly string subdomain;
    private readonly PoolRules rules;
    private readonly ChildZone? child;

    public NameRecords(DesiredName desired, IEnumerable<DnsRecord> records, IEnumerable<ChildZone> zones, PoolRules rules)
    {
        subdomain = desired.Subdomain;
        this.rules = rules;
        child = zones.FirstOrDefault(zone => zone.Host == subdomain);

        var written = desired.Written.SelectMany(set => set.RecordsOf(subdomain)).ToList();
        var wasDelegated = desired.Written.Any(set => set.Layout.IsDelegated);
        OwnZone = wasDelegated && child is { IsWritable: true } && LooksLikeOurs(child, desired, written) ? child : null;
        Failure = wasDelegated ? child?.Failure : null;
        OtherZones = [.. zones.Where(zone => zone != OwnZone).Select(zone => zone.Host)];

        var ownsDelegation = wasDelegated && child == OwnZone && records.Where(IsNameServer).All(IsOurNameServer);
        foreach (var record in records.Concat(OwnZone?.Records ?? []))
        {
            var isOurs = IsDelegation(record) ? ownsDelegation : written.Exists(record.Matches);
            (isOurs ? Ours : Theirs).Add(record);
        }
    }

    /// <summary>The name's child zone, if the store says that we have one and the zone itself agrees.</summary>
    public ChildZone? OwnZone { get; }

    public List<string> OtherZones { get; }

    /// <summary>Address records, and the NS and DS records that delegate the name to our own zone.</summary>
    public List<DnsRecord> Ours { get; } = [];

    public List<DnsRecord> Theirs { get; } = [];

    public bool HasOthers => Theirs.Count + OtherZones.Count > 0;

    /// <summary>What a holder adds to its own zone does not count.</summary>
    public bool IsOccupied => OtherZones is not [] || Theirs.Exists(record => !record.IsInChildZone);

    /// <summary>Why the zone that may be ours could not be read.</summary>
    public DnsProblem? Failure { get; }

    public bool IsDelegation(DnsRecord record) =>
        !record.IsInChildZone && record.IsAt(subdomain) && (record.IsType("NS") || record.IsType("DS"));

    /// <summary>The set that the records resemble, whoever wrote them. A child zone hides those beside it.</summary>
    public RecordSet? FindLikeness() => child is null
        ? Likeness.Find(subdomain, [.. Ours, .. Theirs], RecordLayout.All)
        : Likeness.Find(subdomain, child.Records, [RecordLayout.Delegated]);

    public Occupant ToOccupant()
    {
        var likeness = FindLikeness();
        var isLikenessTheirs = likeness is not null && likeness.RecordsOf(subdomain).Any(IsTheirs);

        // Many sites have an address at their name and at its wildcard, which is all that the compact layout is.
        var mayBeChance = likeness?.Layout == RecordLayout.Compact
            && (rules.Layout != RecordLayout.Compact || rules.IsReserved(subdomain));
        return new Occupant(subdomain, Theirs.FindAll(record => !record.IsInChildZone), OtherZones)
        {
            Resembles = isLikenessTheirs ? likeness : null,
            IsLostName = isLikenessTheirs && !mayBeChance,
        };
    }

    /// <summary>The store cannot know that another zone has taken the place of ours, or was there first.</summary>
    private static bool LooksLikeOurs(ChildZone zone, DesiredName desired, List<DnsRecord> written)
    {
        if (zone.Records.Any(record => written.Exists(record.Matches)))
        {
            return true;
        }

        // The zone that pool-domain-manager makes for a reservation is empty, and has no mark.
        if (!zone.IsMarked)
        {
            return zone.Records is [];
        }

        // Every pool's zones bear the same mark. So it counts only if we set out to create a zone,
        // and nobody else's addresses are at our hosts.
        var hasAddresses = zone.Records.Any(record => record.IsType("A") && written.Exists(ours => ours.IsAt(record.Host)));
        return !hasAddresses && desired.Written.Any(set => set != RecordSet.EmptyZone);
    }

    private bool IsTheirs(DnsRecord record) =>
        Theirs.Exists(record.Matches) || (child != OwnZone && child!.Records.Any(record.Matches));

    private bool IsNameServer(DnsRecord record) => IsDelegation(record) && record.IsType("NS");

    private bool IsOurNameServer(DnsRecord record) =>
        !record.Disabled
        && rules.NameServers.Concat(OwnZone?.NameServers ?? []).Contains(record.Value, StringComparer.OrdinalIgnoreCase);
}
