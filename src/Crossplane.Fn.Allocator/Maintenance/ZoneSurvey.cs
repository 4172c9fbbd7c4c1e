using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>
/// What a zone holds that the store does not know. It comes from the same plan as the changes that go the other way.
/// </summary>
/// <param name="LostNames">Allocations, by the look of them.</param>
/// <param name="Notes">What deserves an operator's eye, and holds nothing up.</param>
/// <param name="OthersNames">The names that the zone's owner uses.</param>
internal sealed record ZoneSurvey(List<NameProblem> LostNames, List<NameProblem> Notes, List<string> OthersNames)
{
    private const int MostListed = 20;

    public string DescribeOthers() =>
        $"These names have other people's records, so nobody gets them: {List(OthersNames)}.";

    public static async Task<ZoneSurvey> RunAsync(
        StoreConnection connection, string pool, ZonePlan plan, PoolRules rules, CancellationToken ct)
    {
        var held = plan.Names.ToDictionary(name => name.Subdomain);
        var unheld = plan.Occupants.Where(occupant => !held.ContainsKey(occupant.Subdomain))
            .OrderBy(occupant => occupant.Subdomain, StringComparer.Ordinal)
            .ToList();
        var reservations = await AllocationStore.InheritedReservationsAsync(connection, pool, ct);
        var others = unheld.Where(occupant => !occupant.IsLostName)
            .Where(occupant => !rules.IsReserved(occupant.Subdomain) || occupant.Resembles is not null)
            .Where(occupant => !occupant.Zones.Any(reservations.Contains))
            .ToList();
        var freed = await History.FreedAmongAsync(connection, pool, [.. others.Select(occupant => occupant.Subdomain)], ct);
        NameProblem About(string subdomain, string reason, string detail) => new($"{subdomain}.{pool}", reason, detail);

        var lost = unheld.Where(occupant => occupant.IsLostName)
            .Select(occupant => About(occupant.Subdomain, "NotInStore", occupant.Explain(pool, rules.Layout)));
        var leftBehind = others.Where(occupant => freed.Contains(occupant.Subdomain)).Select(occupant => About(
            occupant.Subdomain,
            "LeftBehind",
            $"The name was released, and nobody can have it while these are in DNS: {occupant.Summary()}."));
        var shared = plan.Occupants
            .Where(occupant => !occupant.IsEmpty && held.GetValueOrDefault(occupant.Subdomain) is { Problem: null })
            .Select(occupant => About(
                occupant.Subdomain,
                "OtherRecords",
                $"The pool did not create these, so they follow no move and outlive a release: {occupant.Summary()}."));
        var remarks = plan.Names.SelectMany(name => name.Notes.Select(note => About(name.Subdomain, "Layout", note)));
        return new ZoneSurvey(
            [.. lost],
            [.. leftBehind.Concat(shared).Concat(remarks).OrderBy(note => note.Name, StringComparer.Ordinal)],
            [.. others.Select(occupant => occupant.Subdomain).Except(freed)]);
    }

    /// <summary>One note for each pool that the store has names of, and the settings do not list.</summary>
    public static async Task<List<NameProblem>> UnconfiguredPoolsAsync(PoolService pools, CancellationToken ct) =>
    [
        .. (await pools.Store.ListOutsideAsync(pools.Settings.Pools, ct))
            .GroupBy(name => name.Pool)
            .Select(pool => new NameProblem(
                pool.Key,
                "NotConfigured",
                $"The store holds {List([.. pool.Select(name => name.Fqdn)])}. Their pool is not in DYNADOT_MANAGED_DOMAINS, so "
                + "nothing here looks at their records or can release them.")),
    ];

    private static string List(List<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");
}
