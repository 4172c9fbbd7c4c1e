namespace Crossplane.Fn.Pool;

/// <summary>The difference between a zone and the store, both ways.</summary>
/// <param name="Names">One plan for each desired name.</param>
/// <param name="OtherRecords">How many records below the apex belong to none of those names.</param>
/// <param name="Occupants">What the store does not know, under each name that could be allocated. Some of those are held.</param>
public sealed record ZonePlan(IReadOnlyList<NamePlan> Names, int OtherRecords, IReadOnlyList<Occupant> Occupants)
{
    /// <summary>Where room is short, names already in service come first, and then the others in the order given.</summary>
    public static ZonePlan For(Zone zone, IEnumerable<DesiredName> desiredNames, PoolRules rules)
    {
        var records = zone.Records.ToLookup(record => Subdomain.Of(record.Host));
        var children = zone.Children.ToLookup(child => Subdomain.Of(child.Host));
        NamePlanner PlannerOf(DesiredName desired) =>
            new(zone.Domain, desired, records[desired.Subdomain], children[desired.Subdomain], rules);

        var drafts = desiredNames
            .Select(desired => NameDraft.Of(desired, PlannerOf(desired)))
            .OrderBy(draft => draft.Plan.Growth > 0)
            .ThenBy(draft => draft.Plan.Desired.Published is null)
            .ToList();

        var used = zone.CountBelowApex();
        var otherRecords = used - drafts.Sum(draft => draft.RecordsInPool);
        var names = new List<NamePlan>(drafts.Count);
        foreach (var draft in drafts)
        {
            var plan = draft.Plan;
            if (rules.RecordLimit is { } limit && plan.Growth > 0 && used + plan.Growth > limit)
            {
                var needed = plan.Wanted!.RecordsOf(plan.Subdomain).Count();
                plan = PlannerOf(draft.Stored).Blocked(DnsProblem.ZoneFull(zone.Domain, rules, otherRecords, needed));
            }

            used += plan.Growth;
            names.Add(zone.MayBeCutShort ? WithoutTrustingAbsence(plan, zone) : plan);
        }

        var unheld = records.Select(group => group.Key).Union(children.Select(group => group.Key))
            .Except(names.Select(name => name.Subdomain))
            .Where(Subdomain.IsValid)
            .Select(label => new NameRecords(new DesiredName(label, null, []), records[label], children[label], rules));
        var occupants = drafts.Select(draft => draft.Occupant).Concat(unheld.Select(OccupantIn)).OfType<Occupant>();
        return new ZonePlan(names, otherRecords, [.. occupants]);
    }

    private static Occupant? OccupantIn(NameRecords found) => found.HasOthers ? found.ToOccupant() : null;

    /// <summary>A record that such a read does not show may still be there, so its name cannot be freed.</summary>
    private static NamePlan WithoutTrustingAbsence(NamePlan plan, Zone zone) =>
        plan is { IsDone: true, Wanted: null }
            ? plan with
            {
                IsBlocked = true,
                Problem = new(
                    DnsProblemKind.Unreadable,
                    $"{zone.Domain} shows as many records as one read can, so those of {plan.Subdomain} may lie beyond them. "
                    + "Delete a record that is no longer needed."),
            }
            : plan;

    /// <summary>What is kept of a name's planner, which is too large to keep for every name of a zone.</summary>
    private sealed record NameDraft(DesiredName Stored, NamePlan Plan, int RecordsInPool, Occupant? Occupant)
    {
        public static NameDraft Of(DesiredName stored, NamePlanner planner) =>
            new(stored, planner.Plan(), planner.Found.Ours.Count(record => !record.IsInChildZone), OccupantIn(planner.Found));
    }
}
