using System.CommandLine;
using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Pool;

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

    public static Command Plan() => ForEachPool(
        new Command("plan", "Show what 'sync' would change in DNS, and change nothing."),
        ZoneSync.PlanAsync,
        "to add",
        "to remove");

    public static Command Sync() =>
        ForEachPool(new Command("sync", "Bring DNS in line with the store now."), ZoneSync.SyncAsync, "added", "removed");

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
}
