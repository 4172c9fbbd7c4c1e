using System.CommandLine;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Provider.Api;

namespace Crossplane.Fn.Provider.Commands;

internal sealed record HistoryLine(string At, string Name, string Action, string Actor, string? Detail);

internal static class HistoryCommand
{
    public static Command Create()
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
            var most = arguments.GetValue(limit);
            if (most is < 1 or int.MaxValue)
            {
                throw new SettingsException($"--limit must be from 1 to {int.MaxValue - 1}.");
            }

            // One more than is shown tells whether there are older entries.
            var entries = await pools.History.ListAsync(arguments.GetValue(name), most + 1, ct);
            var lines = entries.TakeLast(most)
                .Select(entry => new HistoryLine(entry.At.ToRfc3339(), entry.Name.Fqdn, entry.Action, entry.Actor, entry.Detail))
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
}
