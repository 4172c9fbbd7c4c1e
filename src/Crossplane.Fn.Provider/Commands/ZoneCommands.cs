using System.CommandLine;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Convergence;
using Crossplane.Fn.Provider.Dns;

namespace Crossplane.Fn.Provider.Commands;

internal static class ZoneCommands
{
    public static readonly Argument<string?> Pool = new("pool")
    {
        Description = "A pool's domain. All pools by default.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Host =
        new Option<string>("--host") { Description = "Use this in place of PDM_DNS_HOST." }
            .AcceptOnlyFromAmong("dynadot", "powerdns");

    private static readonly Option<string> Layout =
        new Option<string>("--layout") { Description = "Use this in place of PDM_RECORD_LAYOUT." }
            .AcceptOnlyFromAmong([.. RecordLayout.All.Select(layout => layout.Name)]);

    public static Command Plan() =>
        ForEachPool(
            new Command("plan", "Show what 'sync' would change in DNS, and change nothing."), PlanAsync, "to add", "to remove");

    public static Command Sync() =>
        ForEachPool(new Command("sync", "Bring DNS in line with the store now."), SyncAsync, "added", "removed");

    private static Command ForEachPool(
        Command command, Func<PoolService, string, CancellationToken, Task<ZoneReport>> run, string added, string removed)
    {
        command.Add(Pool);
        command.Add(Host);
        command.Add(Layout);
        return command.Does(
            async (pools, arguments, ct) =>
            {
                var zones = new List<ZoneReport>();
                foreach (var pool in pools.Choose(arguments.GetValue(Pool)))
                {
                    zones.Add(await run(pools, pool, ct));
                }

                var text = string.Join("\n\n", zones.Select(zone => zone.ToText(added, removed)));
                return Report.Of(zones.TrueForAll(zone => zone.Problems is []), text, zones, ReportJson.Default.ListZoneReport);
            },
            (Host, "PDM_DNS_HOST"),
            (Layout, "PDM_RECORD_LAYOUT"));
    }

    private static async Task<ZoneReport> PlanAsync(PoolService pools, string pool, CancellationToken ct)
    {
        try
        {
            await using var session = await pools.Zones.OpenAsync(pool, ct);
            var plan = session.Plan(await session.ReadAsync(null, ct), await session.HoldingsAsync(ct));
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

    private static async Task<ZoneReport> SyncAsync(PoolService pools, string pool, CancellationToken ct)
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

        return new ZoneReport(pool, result.Changes(pool), problems);
    }

    private static DnsProblem? FailureOf(PassResult result) =>
        result.IsUnfinished ? new(DnsProblemKind.Unavailable, "The pool kept changing. Run 'pool sync' again.") : result.Failure;

    /// <summary>What was sent, less repeats, and less additions that were taken back.</summary>
    private static List<RecordChange> Changes(this PassResult result, string pool)
    {
        var sent = result.Written.OrderBy(name => name.Subdomain, StringComparer.Ordinal)
            .SelectMany(name => RecordChange.In(name, pool))
            .Distinct()
            .ToList();
        var byRecord = sent.ToLookup(change => change with { Action = "" });
        return sent.FindAll(change => byRecord[change with { Action = "" }].Count() == 1);
    }
}
