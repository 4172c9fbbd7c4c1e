namespace Crossplane.Fn.Pool;

/// <summary>Plans what to do with our records of one name.</summary>
internal sealed class NamePlanner
{
    private readonly DesiredName desired;
    private readonly PoolRules rules;
    private readonly Obstacles obstacles;
    private readonly Delegation? delegation;

    // Every record that the name should have, and those of them that would be ours.
    private readonly RecordSet? asked;
    private readonly RecordSet? wanted;

    public NamePlanner(
        string pool, DesiredName stored, IEnumerable<DnsRecord> records, IEnumerable<ChildZone> zones, PoolRules rules)
    {
        this.rules = rules;
        desired = AsTakenOver(stored, zones);
        Found = new NameRecords(desired, records, zones, rules);
        obstacles = new Obstacles(pool, desired, Found, rules.Layout);
        delegation = Found.OwnZone is { } zone ? new Delegation(zone, Found.Ours.FindAll(Found.IsDelegation)) : null;
        asked = desired.Addresses is { } addresses ? ChooseSet(addresses) : null;

        // Someone else's record stays theirs, even where it says just what ours would.
        wanted = Found.Theirs is [] ? asked : asked?.Without(desired.Subdomain, record => Found.Theirs.Exists(record.Matches));
    }

    public NameRecords Found { get; }

    public NamePlan Plan()
    {
        var plan = asked is null ? Keeping(null) : Publishing(asked);
        var halt = desired.CannotRemove ?? Found.Failure ?? obstacles.FindDoubt(plan);
        return halt is null ? plan : new NamePlan(desired, wanted) { Problem = halt, IsBlocked = true };
    }

    /// <summary>
    /// A name that cannot have its records keeps what it was serving, and loses any half-written set.
    /// A zone that its holder has begun to use stays as it is.
    /// </summary>
    public NamePlan Blocked(DnsProblem problem)
    {
        var isZoneInUse = Found.Theirs.Exists(record => record.IsInChildZone);
        var plan = isZoneInUse ? new NamePlan(desired, wanted) : Keeping(SetInService());
        return plan with { Problem = problem, IsBlocked = true };
    }

    /// <summary>
    /// pool-domain-manager stores no console address, and its revisions differ in their hosts. Its zone shows both.
    /// </summary>
    private static DesiredName AsTakenOver(DesiredName desired, IEnumerable<ChildZone> zones)
    {
        if (desired is not { IsInherited: true, Published.Layout.IsDelegated: true, Addresses: { } addresses })
        {
            return desired;
        }

        var records = zones.Where(zone => zone.Host == desired.Subdomain).SelectMany(zone => zone.Records);
        var likeness = Likeness.Find(
            desired.Subdomain, [.. records.Where(record => record.IsType("A"))], [RecordLayout.Delegated]);
        return likeness?.Addresses.V4 == addresses.V4
            ? desired with
            {
                Addresses = addresses with { Console = likeness.Addresses.Console },
                Written = [likeness],
                Published = likeness,
            }
            : desired;
    }

    /// <summary>The published set, or the wanted one if a move to it is complete in DNS and only not recorded yet.</summary>
    private RecordSet? SetInService()
    {
        var hasMoved = desired.Published is not null && MissingFrom(wanted) is [] && delegation?.Missing.Any() != true;
        return hasMoved ? wanted : desired.Published;
    }

    /// <summary>A name leaves its layout only where that harms nothing, and never leaves a zone of its own.</summary>
    private RecordSet ChooseSet(Addresses addresses)
    {
        var set = new RecordSet(Found.OwnZone is null ? rules.Layout : RecordLayout.Delegated, addresses);
        if (desired.Published is not { } served)
        {
            return set;
        }

        if (served.Layout.IsDelegated)
        {
            var marketplace = RecordLayout.MarketplaceOf(desired.Subdomain);
            var isAsTakenOver = served.Addresses == addresses && !served.HostsOf(desired.Subdomain).Contains(marketplace);
            return isAsTakenOver && Found.OwnZone is not null
                ? set.Without(desired.Subdomain, record => record.IsAt(marketplace))
                : set;
        }

        var mustStay = served.Layout != set.Layout && (obstacles.WouldHideOthers(set) || BlockedIn(set) is not []);
        return mustStay ? set with { Layout = served.Layout } : set;
    }

    private NamePlan Publishing(RecordSet set)
    {
        var isNew = desired.Published is null && MissingFrom(set) is not [];
        if (obstacles.FindForName(set, isNew) is { } obstacle)
        {
            return Blocked(obstacle);
        }

        var blocked = BlockedIn(set);
        List<DnsRecord> missing = [.. MissingFrom(wanted).Except(blocked), .. delegation?.Missing ?? []];
        if (missing is not [] && desired.CannotAdd is { } problem)
        {
            return Blocked(problem);
        }

        var needsZone = set.Layout.IsDelegated && Found.OwnZone is null;
        var plan = new NamePlan(desired, wanted)
        {
            Problem = blocked is [] ? delegation?.Problem : obstacles.DescribeConflicts(blocked),
            Notes = NotesOn(set).ToArray(),
        };

        // A new zone's keys are known only once it is there, so its delegation takes a second step.
        DnsRecord[] surplus = needsZone ? [] : [.. SurplusTo(wanted), .. delegation?.Stale ?? []];
        var childZone = needsZone ? ChildZoneChange.Create : ChildZoneChange.None;
        return missing is []
            ? plan with { Remove = surplus }
            : plan with { Add = missing, Superseded = surplus, ChildZone = childZone };
    }

    /// <summary>Removes whatever is ours and no part of the set. A zone of ours goes with all that is in it.</summary>
    private NamePlan Keeping(RecordSet? set) => Found.OwnZone is { } zone && set?.Layout.IsDelegated != true
        ? new(desired, wanted) { Remove = [.. SurplusTo(set).Union(zone.Records)], ChildZone = ChildZoneChange.Delete }
        : new(desired, wanted) { Remove = SurplusTo(set) };

    private IEnumerable<string> NotesOn(RecordSet set)
    {
        if (set.Layout != rules.Layout)
        {
            yield return set.Layout.IsDelegated
                ? "It keeps its own zone, in the delegated layout."
                : $"It stays in the {set.Layout} layout, because other records are in the way of the {rules.Layout} one.";
        }

        if (delegation?.Note is { } note)
        {
            yield return note;
        }
    }

    private List<DnsRecord> BlockedIn(RecordSet set) =>
        Found.HasOthers ? [.. RecordsOf(set).Where(record => obstacles.FindForRecord(record) is not null)] : [];

    private List<DnsRecord> MissingFrom(RecordSet? set) =>
        [.. RecordsOf(set).Where(record => !Found.Ours.Exists(record.Matches))];

    /// <summary>Our records beyond one copy of each in the set, and beyond the delegation that the set needs.</summary>
    private List<DnsRecord> SurplusTo(RecordSet? set)
    {
        var needsDelegation = set is { Layout.IsDelegated: true };
        var surplus = Found.Ours.FindAll(record => !(needsDelegation && Found.IsDelegation(record)));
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
