using System.CommandLine;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Provider.Api;

namespace Crossplane.Fn.Provider.Commands;

internal static class PoolCommand
{
    private const string Description = """
        Serve the pool API, or work on the pools directly.
        Settings come from the environment: PDM_DATABASE_URL, DYNADOT_MANAGED_DOMAINS, and either DYNADOT_API_KEY and
        DYNADOT_API_SECRET, or PDM_DNS_HOST=powerdns with PDM_PDNS_BASE_URL and PDM_PDNS_API_KEY.
        """;

    public static Command Create() => new("pool", Description)
    {
        Serve(),
        NameCommands.List(),
        NameCommands.Check(),
        NameCommands.Reserve(),
        NameCommands.Commit(),
        NameCommands.Release(),
        ZoneCommands.Plan(),
        ZoneCommands.Sync(),
        ImportCommand.Create(),
        HistoryCommand.Create(),
        RestoreCommand.Create(),
        DoctorCommand.Create(),
    };

    private static Command Serve()
    {
        var command = new Command("serve", "Serve the pool API on PORT, and keep DNS in line with the store.");
        command.SetAction((_, ct) => PoolAction.GuardAsync(async () =>
        {
            await using var server = new PoolServer(Variables.OfProcess());
            await server.StartAsync();
            await server.WaitForShutdownAsync(ct);
            return ExitStatus.Fine;
        }));
        return command;
    }
}
