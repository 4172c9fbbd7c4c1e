using System.Globalization;
using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Dns.Dynadot;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>A zone as it was before a rewrite.</summary>
public sealed record RestorePoint(long Snapshot, DateTime TakenAt, Zone Zone);

/// <param name="Report">What differs from the snapshot, and what the DNS host did not store.</param>
/// <param name="UndoSnapshot">The zone as it was before this; null if nothing was written.</param>
public sealed record RestoreResult(ZoneReport Report, long? UndoSnapshot);

/// <summary>
/// Puts back other people's records and the TTL. The pool's own stay as they are, so no released name comes back.
/// </summary>
public sealed class ZoneRestore(PoolService pools, string pool)
{
    public async Task<List<RestorePoint>> ListAsync(CancellationToken ct)
    {
        await using var connection = await pools.Database.OpenToReadAsync(ct);
        var snapshots = await ZoneSnapshots.ListAsync(connection, pool, ct);
        return snapshots.ConvertAll(saved => new RestorePoint(saved.Id, saved.TakenAt, saved.Content.Zone));
    }

    /// <summary>Leaves the zone as it is, and stops comparing it with the snapshot.</summary>
    public async Task DismissAsync(long id, CancellationToken ct)
    {
        await using var session = await pools.Zones.OpenAsync(pool, ct);
        var snapshot = await FindAsync(session, id, ct);
        await ZoneSnapshots.MarkVerifiedAsync(session.Lock.Connection, snapshot.Id, ct);
    }

    public async Task<RestoreResult> RestoreAsync(long id, bool dryRun, CancellationToken ct)
    {
        await using var session = await (dryRun ? pools.Zones.OpenToReadAsync(pool, ct) : pools.Zones.OpenAsync(pool, ct));
        var saved = (await FindAsync(session, id, ct)).Content;
        var host = session.Host as DynadotHost
            ?? throw new SettingsException("Snapshots are of Dynadot zones. Set PDM_DNS_HOST=dynadot.");
        var current = SavedZone.Of(await session.ReadSteadyAsync(ct), await session.DesiredNamesAsync(ct));
        var wanted = saved.Zone with { Records = [.. saved.OtherRecords(), .. current.PoolRecords] };
        if (wanted.CountBelowApex() > RecordLayout.DynadotRecordLimit)
        {
            throw new DnsException(
                DnsProblemKind.ZoneFull, "The snapshot's records do not fit beside the pool's. Release a name first.");
        }

        var report = new ZoneReport(pool, Difference(current.Zone, wanted), []);
        if (dryRun || report.Changes is [])
        {
            return new RestoreResult(report, UndoSnapshot: null);
        }

        DynadotHost.EnsureReplaceable(current.Zone);
        var undo = await ZoneSnapshots.SaveAsync(session.Lock.Connection, current, ct);
        await ZoneSnapshots.MarkUnverifiedAsync(session.Lock.Connection, id, ct);
        await host.ReplaceAsync(session.Channel, current.Zone, wanted, ct);
        var restored = await session.ReadSteadyAsync(ct);
        await RewriteCheck.RunAsync(session, restored, ct);
        report.Problems.AddRange(Difference(restored, wanted).Select(change => NameProblem.Of(
            change.Name, new(DnsProblemKind.NotStored, $"Dynadot did not {change.Action} {change.Type} {change.Value}."))));
        return new RestoreResult(report, undo);
    }

    private async Task<ZoneSnapshot> FindAsync(ZoneSession session, long id, CancellationToken ct) =>
        (await ZoneSnapshots.ListAsync(session.Lock.Connection, pool, ct)).Find(saved => saved.Id == id)
        ?? throw new SettingsException($"{pool} has no snapshot {id}. Leave out --snapshot to list those it has.");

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

    private static string Text(int? ttl) => ttl?.ToString(CultureInfo.InvariantCulture) ?? "-";
}
