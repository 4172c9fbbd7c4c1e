using System.CommandLine;
using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;

namespace Crossplane.Fn.Provider.Commands;

internal static class ImportCommand
{
    public static Command Create()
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
            var hasNames = result.GetResult(names)?.Tokens.Count > 0;
            if (hasNames == result.GetValue(all))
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

    /// <summary>Without names it gives every pool, and null for its subdomains.</summary>
    private static List<(string Pool, string[]? Subdomains)> ByPool(PoolService pools, PoolName[]? names)
    {
        if (names is null)
        {
            return [.. pools.Settings.Pools.Select(pool => (pool, (string[]?)null))];
        }

        foreach (var name in names)
        {
            if (pools.Store.Admission.CheckName(name) is { } refusal)
            {
                throw new SettingsException(refusal.Detail);
            }
        }

        var byPool = names.Distinct().GroupBy(name => name.Pool, name => name.Subdomain);
        return [.. byPool.Select(pool => (pool.Key, (string[]?)[.. pool]))];
    }
}
