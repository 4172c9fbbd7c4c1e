using System.CommandLine;
using System.Globalization;
using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Provider.Api;

namespace Crossplane.Fn.Provider.Commands;

internal sealed record SnapshotSummary(long Snapshot, string TakenAt, int? Ttl, List<string> Records);

internal static class RestoreCommand
{
    public static Command Create()
    {
        var pool = new Argument<string>("pool") { Description = "The pool's domain." };
        var snapshot =
            new Option<long?>("--snapshot") { Description = "The snapshot to restore. Without this, they are listed." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Show what would change, and change nothing." };
        var dismiss =
            new Option<bool>("--dismiss") { Description = "Leave the zone as it is, and stop comparing it with the snapshot." };
        var command =
            new Command("restore", "Put a Dynadot zone back as it was before a rewrite.") { pool, snapshot, dryRun, dismiss };
        command.Validators.Add(result =>
        {
            if (result.GetValue(dismiss) && (result.GetResult(snapshot) is null || result.GetValue(dryRun)))
            {
                result.AddError("Give --dismiss with --snapshot, and without --dry-run.");
            }
        });
        return command.Does(async (pools, arguments, ct) =>
        {
            var domain = pools.Named(arguments.GetRequiredValue(pool));
            var restore = new ZoneRestore(pools, domain);
            if (arguments.GetValue(snapshot) is not { } id)
            {
                return List(await restore.ListAsync(ct));
            }

            if (!arguments.GetValue(dismiss))
            {
                return Describe(await restore.RestoreAsync(id, arguments.GetValue(dryRun), ct));
            }

            await restore.DismissAsync(id, ct);
            var text = $"{domain} is no longer compared with snapshot {id}.";
            return Report.Of(true, text, new ZoneReport(domain, [], []), ReportJson.Default.ZoneReport);
        });
    }

    private static Report List(List<RestorePoint> snapshots)
    {
        var summaries = snapshots.ConvertAll(saved => new SnapshotSummary(
            saved.Snapshot,
            saved.TakenAt.ToRfc3339(),
            saved.Zone.Ttl,
            [.. saved.Zone.Records.Select(record => $"{record}")]));
        var table = Report.Table(
            ["SNAPSHOT", "TAKEN", "TTL", "RECORDS"],
            summaries.Select(saved => new[] { Text(saved.Snapshot), saved.TakenAt, Text(saved.Ttl), Text(saved.Records.Count) }));
        return Report.Of(true, table, summaries, ReportJson.Default.ListSnapshotSummary);
    }

    private static Report Describe(RestoreResult result) => result.UndoSnapshot is { } undo
        ? Describe(result.Report, "added", "removed") with { Note = $"The zone as it was before this is snapshot {undo}." }
        : Describe(result.Report, "to add", "to remove");

    private static Report Describe(ZoneReport report, string added, string removed) => Report.Of(
        report.Problems is [],
        report is { Changes: [], Problems: [] } ? $"{report.Pool} already matches the snapshot." : report.ToText(added, removed),
        report,
        ReportJson.Default.ZoneReport);

    private static string Text(long? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "-";
}
