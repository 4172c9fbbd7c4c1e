using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>Compares a zone with the store, or brings it in line, and reports each record.</summary>
public static class ZoneSync
{
    public static async Task<ZoneReport> PlanAsync(PoolService pools, string pool, CancellationToken ct)
    {
        try
        {
            await using var session = await pools.Zones.OpenAsync(pool, ct);
            var plan = session.Plan(await session.ReadAsync(null, ct), await session.DesiredNamesAsync(ct));
            var names = plan.Names.OrderBy(name => name.Subdomain, StringComparer.Ordinal).ToList();
            var problems = names.Where(name => name.Problem is not null)
                .Select(name => NameProblem.Of($"{name.Subdomain}.{pool}", name.Problem!));
            return new ZoneReport(pool, [.. names.SelectMany(name => RecordChange.In(name, pool))], [.. problems]);
        }
        catch (DnsException e)
        {
            return new ZoneReport(pool, [], [NameProblem.Of(pool, e.Problem)]);
        }
    }

    public static async Task<ZoneReport> SyncAsync(PoolService pools, string pool, CancellationToken ct)
    {
        var result = await pools.ConvergeAsync(pool, isSweep: true, ct);
        var problems = (await pools.Store.ListAsync(pool, ct))
            .Where(row => row.Problem is not null && row.Problem != result.Failure)
            .Select(row => NameProblem.Of(row.Name.Fqdn, row.Problem!))
            .ToList();
        if (FailureOf(result) is { } failure)
        {
            problems.Insert(0, NameProblem.Of(pool, failure));
        }

        return new ZoneReport(pool, ChangesOf(result, pool), problems);
    }

    private static DnsProblem? FailureOf(PassResult result) =>
        result.IsUnfinished ? new(DnsProblemKind.Unavailable, "The pool kept changing. Run 'pool sync' again.") : result.Failure;

    /// <summary>What was sent, less repeats, and less additions that were taken back.</summary>
    private static List<RecordChange> ChangesOf(PassResult result, string pool)
    {
        var sent = result.Written.OrderBy(name => name.Subdomain, StringComparer.Ordinal)
            .SelectMany(name => RecordChange.In(name, pool))
            .Distinct()
            .ToList();
        var byRecord = sent.ToLookup(change => change with { Action = "" });
        return sent.FindAll(change => byRecord[change with { Action = "" }].Count() == 1);
    }
}
