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
        var drafts = desiredNames
            .Select(desired =>
                new NamePlanner(zone.Domain, desired, records[desired.Subdomain], children[desired.Subdomain], rules))
            .Select(planner => (Planner: planner, Plan: planner.Plan()))
            .OrderBy(draft => draft.Plan.Growth > 0)
            .ThenBy(draft => draft.Plan.Desired.Published is null)
            .ToList();

        var used = zone.CountBelowApex();
        var otherRecords = used - drafts.Sum(draft => draft.Planner.Found.Ours.Count(record => !record.IsInChildZone));
        var names = new List<NamePlan>(drafts.Count);
        foreach (var (planner, draft) in drafts)
        {
            var plan = draft;
            if (rules.RecordLimit is { } limit && plan.Growth > 0 && used + plan.Growth > limit)
            {
                var needed = plan.Wanted!.RecordsOf(plan.Subdomain).Count();
                plan = planner.Blocked(DnsProblem.ZoneFull(zone.Domain, rules, otherRecords, needed));
            }

            used += plan.Growth;
            names.Add(zone.MayBeCutShort ? WithoutTrustingAbsence(plan, zone) : plan);
        }

        var unheld = records.Select(group => group.Key).Union(children.Select(group => group.Key))
            .Except(names.Select(name => name.Subdomain))
            .Where(Subdomain.IsValid)
            .Select(label => new NameRecords(new DesiredName(label, null, []), records[label], children[label], rules));
        var occupants = drafts.Select(draft => draft.Planner.Found).Concat(unheld)
            .Where(found => found.HasOthers)
            .Select(found => found.ToOccupant());
        return new ZonePlan(names, otherRecords, [.. occupants]);
    }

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
}
