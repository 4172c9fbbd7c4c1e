using System.CommandLine;
using System.Globalization;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Api;
using Crossplane.Fn.Provider.Convergence;
using Crossplane.Fn.Provider.Dns;
using Crossplane.Fn.Provider.Dns.Dynadot;
using Crossplane.Fn.Provider.Settings;
using Crossplane.Fn.Provider.Store;

namespace Crossplane.Fn.Provider.Commands;

internal sealed record SnapshotSummary(long Snapshot, string TakenAt, int? Ttl, List<string> Records);

/// <summary>
/// Puts back other people's records and the TTL. The pool's own stay as they are, so no released name comes back.
/// </summary>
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
            var domain = pools.Choose(arguments.GetRequiredValue(pool))[0];
            await using var session = await pools.Zones.OpenAsync(domain, ct);
            var snapshots = await ZoneSnapshots.ListAsync(session.Lock.Connection, domain, ct);
            if (arguments.GetValue(snapshot) is not { } id)
            {
                return List(snapshots);
            }

            var chosen = snapshots.Find(saved => saved.Id == id)
                ?? throw new SettingsException($"{domain} has no snapshot {id}. Leave out --snapshot to list those it has.");
            return arguments.GetValue(dismiss)
                ? await DismissAsync(session, id, ct)
                : await RestoreAsync(session, chosen, arguments.GetValue(dryRun), ct);
        });
    }

    private static Report List(List<ZoneSnapshot> snapshots)
    {
        var summaries = snapshots.ConvertAll(saved => new SnapshotSummary(
            saved.Id,
            AllocationBody.Rfc3339(saved.TakenAt),
            saved.Content.Zone.Ttl,
            [.. saved.Content.Zone.Records.Select(record => $"{record}")]));
        var table = Report.Table(
            ["SNAPSHOT", "TAKEN", "TTL", "RECORDS"],
            summaries.Select(saved => new[] { Text(saved.Snapshot), saved.TakenAt, Text(saved.Ttl), Text(saved.Records.Count) }));
        return Report.Of(true, table, summaries, ReportJson.Default.ListSnapshotSummary);
    }

    private static async Task<Report> DismissAsync(ZoneSession session, long id, CancellationToken ct)
    {
        await ZoneSnapshots.MarkVerifiedAsync(session.Lock.Connection, id, ct);
        var text = $"{session.Pool} is no longer compared with snapshot {id}.";
        return Report.Of(true, text, new ZoneReport(session.Pool, [], []), ReportJson.Default.ZoneReport);
    }

    private static async Task<Report> RestoreAsync(ZoneSession session, ZoneSnapshot snapshot, bool dryRun, CancellationToken ct)
    {
        var saved = snapshot.Content;
        var host = session.Host as DynadotHost
            ?? throw new SettingsException("Snapshots are of Dynadot zones. Set PDM_DNS_HOST=dynadot.");
        var current = SavedZone.Of(await session.ReadSteadyAsync(ct), await session.HoldingsAsync(ct));
        var wanted = saved.Zone with { Records = [.. saved.OtherRecords(), .. current.PoolRecords] };
        if (wanted.CountBelowApex() > RecordLayout.DynadotRecordLimit)
        {
            throw new DnsException(
                DnsProblemKind.ZoneFull, "The snapshot's records do not fit beside the pool's. Release a name first.");
        }

        var report = new ZoneReport(session.Pool, Difference(current.Zone, wanted), []);
        if (dryRun || report.Changes is [])
        {
            return Describe(report, "to add", "to remove");
        }

        DynadotHost.EnsureReplaceable(current.Zone);
        var undo = await ZoneSnapshots.SaveAsync(session.Lock.Connection, current, ct);
        await ZoneSnapshots.MarkUnverifiedAsync(session.Lock.Connection, snapshot.Id, ct);
        await host.ReplaceAsync(session.Channel, current.Zone, wanted, ct);
        var restored = await session.ReadSteadyAsync(ct);
        await RewriteCheck.RunAsync(session, restored, ct);
        report.Problems.AddRange(Difference(restored, wanted).Select(change => NameProblem.Of(
            change.Name, new(DnsProblemKind.NotStored, $"Dynadot did not {change.Action} {change.Type} {change.Value}."))));
        return Describe(report, "added", "removed") with { Note = $"The zone as it was before this is snapshot {undo}." };
    }

    private static Report Describe(ZoneReport report, string added, string removed) => Report.Of(
        report.Problems is [],
        report is { Changes: [], Problems: [] } ? $"{report.Pool} already matches the snapshot." : report.ToText(added, removed),
        report,
        ReportJson.Default.ZoneReport);

    private static List<RecordChange> Difference(Zone from, Zone to)
    {
        (from, to) = (from.WithPlainTypes(), to.WithPlainTypes());
        List<RecordChange> changes =
        [
            .. to.Without(from.Records).Select(record => RecordChange.Of("add", record, to.Domain)),
            .. from.Without(to.Records).Select(record => RecordChange.Of("remove", record, to.Domain)),
        ];
        if (from.Ttl != to.Ttl)
        {
            changes.AddRange([new("add", to.Domain, "TTL", Text(to.Ttl)), new("remove", to.Domain, "TTL", Text(from.Ttl))]);
        }

        return changes;
    }

    private static string Text(long? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "-";
}
