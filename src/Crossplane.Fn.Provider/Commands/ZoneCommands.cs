using System.CommandLine;
using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Allocator.Settings;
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

    private static readonly Option<bool> TrustStore = new("--trust-store")
    {
        Description =
            "Go by the store for names that are held back because it may be from a backup. Another --host implies this.",
    };

    private delegate Task<ZoneReport> Work(PoolService pools, string pool, bool trustStore, CancellationToken ct);

    public static Command Plan() => ForEachPool(
        new Command("plan", "Compare DNS and the store both ways, show what 'sync' would change, and change nothing."),
        ZoneSync.PlanAsync,
        "to add",
        "to remove");

    public static Command Sync() => ForEachPool(
        new Command("sync", "Bring DNS in line with the store now."),
        (pools, pool, trustStore, ct) => ZoneSync.SyncAsync(pools, pool, trustStore ? PoolAction.Actor : null, ct),
        "added",
        "removed");

    private static bool IsAnotherHost(PoolService pools, string? host)
    {
        var usual = new Variables(Variables.OfProcess()).Optional("PDM_DNS_HOST") ?? "dynadot";
        return host is not null && !pools.Settings.Layout.IsDelegated && !host.Equals(usual, StringComparison.OrdinalIgnoreCase);
    }

    private static Command ForEachPool(Command command, Work run, string added, string removed)
    {
        command.Add(Pool);
        command.Add(Host);
        command.Add(Layout);
        command.Add(TrustStore);
        return command.Does(
            async (pools, arguments, ct) =>
            {
                // A zone at another host is empty because it is new, and not because its names were released.
                var trustStore = arguments.GetValue(TrustStore) || IsAnotherHost(pools, arguments.GetValue(Host));
                var zones = new List<ZoneReport>();
                foreach (var pool in pools.Choose(arguments.GetValue(Pool)))
                {
                    zones.Add(await run(pools, pool, trustStore, ct));
                }

                var unconfigured = arguments.GetValue(Pool) is null ? await ZoneSync.UnconfiguredPoolsAsync(pools, ct) : [];
                var notes = unconfigured.Select(pool => $"{pool.Pool}: {pool.Notes[0].Detail}");
                var text = string.Join("\n\n", zones.Select(zone => zone.ToText(added, removed)).Concat(notes));
                return Report.Of(
                    zones.TrueForAll(zone => zone.Problems is []),
                    text,
                    [.. zones, .. unconfigured],
                    ReportJson.Default.ListZoneReport);
            },
            (Host, "PDM_DNS_HOST"),
            (Layout, "PDM_RECORD_LAYOUT"));
    }
}
