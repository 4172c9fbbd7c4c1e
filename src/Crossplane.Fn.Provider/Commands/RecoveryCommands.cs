using System.CommandLine;
using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Provider.Api;

namespace Crossplane.Fn.Provider.Commands;

internal sealed record HistoryLine(string At, string Name, string Action, string Actor, string? Detail);

/// <summary>The commands for finding out what happened to a store, and for mending it.</summary>
internal static class RecoveryCommands
{
    public static Command Import()
    {
        var names = new Argument<PoolName[]>("name")
        {
            Description = "Subdomains with their pools, such as acme.pool.example.",
            CustomParser = result => [.. result.Tokens.Select(token => NameCommands.Parse(token.Value, result))],
            Arity = ArgumentArity.ZeroOrMore,
        };
        var all = new Option<bool>("--all") { Description = "Every name that the store has lost, or has at another address." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Show what would be imported, and change nothing." };
        var command = new Command("import", "Take names that are in the zone into the store. It writes no DNS.")
        {
            names,
            all,
            dryRun,
        };
        command.Validators.Add(result =>
        {
            if (result.GetValue(all) == (result.GetResult(names)?.Tokens.Count > 0))
            {
                result.AddError("Give either names or --all.");
            }
        });
        return command.Does(async (pools, arguments, ct) =>
        {
            var results = new List<ImportResult>();
            foreach (var (pool, subdomains) in ByPool(pools, arguments.GetValue(all) ? null : arguments.GetRequiredValue(names)))
            {
                var import = new ZoneImport(pools, pool, PoolAction.Actor, arguments.GetValue(dryRun));
                results.AddRange(await import.RunAsync(subdomains, ct));
            }

            var table = Report.Table(
                ["NAME", "RESULT", "ADDRESS", "HELD BY", "DETAIL"],
                results.Select(result => new[] { result.Name, result.Result, result.Addresses, result.HeldBy, result.Detail }));
            var report = Report.Of(
                !results.Exists(result => result.Result == ImportResult.Refused),
                results is [] ? "No zone shows an allocation that the store lacks." : table,
                results,
                ReportJson.Default.ListImportResult);
            return report with { Note = arguments.GetValue(dryRun) ? "This was a dry run, and nothing has changed." : null };
        });
    }

    public static Command History()
    {
        var name = new Argument<PoolName?>("name")
        {
            Description = "A subdomain with its pool. All names by default.",
            CustomParser = result => NameCommands.Parse(result.Tokens[0].Value, result),
            Arity = ArgumentArity.ZeroOrOne,
        };
        var limit = new Option<int>("--limit")
        {
            Description = "How many of the latest entries to show.",
            DefaultValueFactory = _ => 1000,
        };
        var command = new Command("history", "Show who reserved, committed, moved and released names, and when.") { name, limit };
        return command.Does(async (pools, arguments, ct) =>
        {
            var most = arguments.GetValue(limit) is > 0 and < int.MaxValue and var given
                ? given
                : throw new SettingsException("--limit must be 1 or more.");
            var entries = await pools.History.ListAsync(arguments.GetValue(name), most + 1, ct);
            var lines = entries.TakeLast(most)
                .Select(entry => new HistoryLine(
                    AllocationBody.Rfc3339(entry.At), entry.Name.Fqdn, entry.Action, entry.Actor, entry.Detail))
                .ToList();
            var table = Report.Table(
                ["TIME", "NAME", "ACTION", "BY", "DETAIL"],
                lines.Select(line => new[] { line.At, line.Name, line.Action, line.Actor, line.Detail }));
            return Report.Of(true, table, lines, ReportJson.Default.ListHistoryLine) with
            {
                Note = entries.Count > most ? "There are older entries. Raise --limit to see them." : null,
            };
        });
    }

    private static List<(string Pool, string[]? Subdomains)> ByPool(PoolService pools, PoolName[]? names)
    {
        if (names is null)
        {
            return [.. pools.Settings.Pools.Select(pool => (pool, (string[]?)null))];
        }

        return names.Select(pools.Store.Admission.CheckName).OfType<AllocationRefusal>().FirstOrDefault() is { } refusal
            ? throw new SettingsException(refusal.Detail)
            : [.. names.Distinct()
                .GroupBy(name => name.Pool, name => name.Subdomain)
                .Select(pool => (pool.Key, (string[]?)[.. pool]))];
    }
}
