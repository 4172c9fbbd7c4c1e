namespace Crossplane.Fn.Pool;

/// <summary>The difference between a zone and the store.</summary>
/// <param name="Names">One plan for each desired name.</param>
/// <param name="OtherRecords">The records below the apex that belong to none of those names.</param>
public sealed record ZonePlan(IReadOnlyList<NamePlan> Names, int OtherRecords)
{
    /// <summary>Where room is short, names already in service come first, and then the others in the order given.</summary>
    public static ZonePlan For(Zone zone, IEnumerable<DesiredName> desiredNames, RecordLayout layout, int? recordLimit)
    {
        var byName = zone.Records.ToLookup(record => LastLabel(record.Host), StringComparer.OrdinalIgnoreCase);
        var drafts = desiredNames
            .Select(desired => new NamePlanner(desired, layout, byName[desired.Subdomain]))
            .Select(planner => (Planner: planner, Plan: planner.Plan()))
            .OrderBy(draft => draft.Plan.Growth > 0)
            .ThenBy(draft => draft.Plan.Desired.Published is null)
            .ToList();

        var used = zone.CountBelowApex();
        var otherRecords = used - drafts.Sum(draft => draft.Planner.OurRecordCount);
        var names = new List<NamePlan>(drafts.Count);
        foreach (var (planner, draft) in drafts)
        {
            var plan = draft;
            if (recordLimit is { } limit && plan.Growth > 0 && used + plan.Growth > limit)
            {
                plan = planner.Blocked(DnsProblem.ZoneFull(zone.Domain, layout, limit, otherRecords));
            }

            used += plan.Growth;
            names.Add(zone.MayBeCutShort ? WithoutTrustingAbsence(plan, zone) : plan);
        }

        return new ZonePlan(names, otherRecords);
    }

    private static string LastLabel(string host) => host[(host.LastIndexOf('.') + 1)..];

    /// <summary>A record that such a read does not show may still be there, so its name cannot be freed.</summary>
    private static NamePlan WithoutTrustingAbsence(NamePlan plan, Zone zone) =>
        plan is { IsDone: true, Wanted: null }
            ? plan with
            {
                Problem = new(
                    DnsProblemKind.Unreadable,
                    $"{zone.Domain} shows as many records as one read can, so those of {plan.Subdomain} may lie beyond them. "
                    + "Delete a record that is no longer needed."),
            }
            : plan;
}
