using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>What others have in a zone. The store keeps it, so that a check or a reservation needs no call to DNS.</summary>
/// <param name="OtherRecords">Null where room is not limited, and until the zone has been read.</param>
/// <param name="Occupants">Why each name that is not in service cannot be had.</param>
internal sealed record ZoneUse(int? OtherRecords, IReadOnlyDictionary<string, string> Occupants)
{
    public static ZoneUse Of(ZonePlan plan, string pool, PoolRules rules)
    {
        var inService = plan.Names.Where(name => name.Desired is { Addresses: not null, Published: not null })
            .Select(name => name.Subdomain)
            .ToHashSet();
        var occupants = plan.Occupants
            .Where(occupant => !occupant.IsEmpty && !inService.Contains(occupant.Subdomain))
            .Where(occupant => !rules.IsReserved(occupant.Subdomain))
            .ToDictionary(occupant => occupant.Subdomain, occupant => occupant.Explain(pool, rules.Layout));
        return new ZoneUse(rules.RecordLimit is null ? null : plan.OtherRecords, occupants);
    }

    public bool SameAs(ZoneUse other) =>
        OtherRecords == other.OtherRecords
        && Occupants.Count == other.Occupants.Count
        && !Occupants.Except(other.Occupants).Any();

    public bool Exceeds(ZoneUse other) => OtherRecords > other.OtherRecords || !Occupants.Keys.All(other.Occupants.ContainsKey);
}
