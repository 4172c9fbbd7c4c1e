using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>Compares a zone with the store, both ways, or brings it in line, and reports each record.</summary>
public static class ZoneSync
{
    public static async Task<ZoneReport> PlanAsync(PoolService pools, string pool, bool trustStore, CancellationToken ct)
    {
        try
        {
            await using var session = await pools.Zones.OpenToReadAsync(pool, ct);
            var zone = await session.ReadSteadyAsync(ct);
            var desired = await session.DesiredNamesAsync(ct);
            var plan = session.Plan(
                zone, trustStore ? desired.Select(name => name with { RestoreRisk = RestoreRisk.None }) : desired);
            var names = plan.Names.OrderBy(name => name.Subdomain, StringComparer.Ordinal).ToList();
            var problems = names.Where(name => name.Problem is not null)
                .Select(name => NameProblem.Of($"{name.Subdomain}.{pool}", name.Problem!));
            var report = new ZoneReport(pool, [.. names.SelectMany(name => RecordChange.In(name, pool))], [.. problems]);
            return WithSurvey(report, await ZoneSurvey.RunAsync(session.Lock.Connection, pool, plan, session.Rules, ct));
        }
        catch (DnsException e)
        {
            return new ZoneReport(pool, [], [NameProblem.Of(pool, e.Problem)]);
        }
    }

    /// <param name="pools">The service.</param>
    /// <param name="pool">One of its pools.</param>
    /// <param name="vouchedBy">Who says to trust the store even if it may be from a backup; null if nobody does.</param>
    /// <param name="ct">The next sweep finishes what was begun.</param>
    public static async Task<ZoneReport> SyncAsync(PoolService pools, string pool, string? vouchedBy, CancellationToken ct)
    {
        if (vouchedBy is not null)
        {
            await pools.Store.ConfirmAllAsync(pool, vouchedBy, ct);
        }

        var written = new List<NamePlan>();
        var result = await pools.ConvergeAsync(pool, isSweep: true, write => written.AddRange(write.Names), ct);
        var problems = (await pools.Store.ListAsync(pool, ct))
            .Where(row => row.Problem is not null && row.Problem != result.Failure)
            .Select(row => NameProblem.Of(row.Name.Fqdn, row.Problem!))
            .ToList();
        if (FailureOf(result) is { } failure)
        {
            problems.Insert(0, NameProblem.Of(pool, failure));
        }

        var report = new ZoneReport(pool, ChangesOf(written, pool), problems);
        if (result.LastPlan is not { } plan)
        {
            return report;
        }

        await using var connection = await pools.Database.OpenToReadAsync(ct);
        return WithSurvey(report, await ZoneSurvey.RunAsync(connection, pool, plan, pools.Zones.Rules, ct));
    }

    /// <summary>One report for each pool that the store has names of, and the settings do not list.</summary>
    public static async Task<List<ZoneReport>> UnconfiguredPoolsAsync(PoolService pools, CancellationToken ct) =>
        (await ZoneSurvey.UnconfiguredPoolsAsync(pools, ct))
            .ConvertAll(note => new ZoneReport(note.Name, [], []) { Notes = [note] });

    private static ZoneReport WithSurvey(ZoneReport report, ZoneSurvey survey) => report with
    {
        Problems = [.. report.Problems, .. survey.LostNames],
        Notes = survey.OthersNames is []
            ? survey.Notes
            : [.. survey.Notes, new(report.Pool, "OtherNames", survey.DescribeOthers())],
    };

    private static DnsProblem? FailureOf(PassResult result) =>
        result.IsUnfinished ? new(DnsProblemKind.Unavailable, "The pool kept changing. Run 'pool sync' again.") : result.Failure;

    /// <summary>What was sent, each change once. A record that was both added and removed is left out.</summary>
    private static List<RecordChange> ChangesOf(List<NamePlan> written, string pool)
    {
        var sent = written.OrderBy(name => name.Subdomain, StringComparer.Ordinal)
            .SelectMany(name => RecordChange.In(name, pool))
            .Distinct()
            .ToList();
        static (string, string, string) RecordOf(RecordChange change) => (change.Name, change.Type, change.Value);

        var byRecord = sent.ToLookup(RecordOf);
        return sent.FindAll(change => byRecord[RecordOf(change)].Count() == 1);
    }
}
