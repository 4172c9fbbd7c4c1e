using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <param name="Written">The changes that were sent, in order.</param>
/// <param name="Failure">What kept the zone from being read, or harmed it. Trouble with single names is in the store.</param>
/// <param name="IsUnfinished">The pass stopped to give others a turn at the lock.</param>
internal sealed record PassResult(IReadOnlyList<NamePlan> Written, DnsProblem? Failure = null, bool IsUnfinished = false);

/// <summary>
/// The one routine that changes DNS: read the zone, plan the difference from the store, record what the read proves, write
/// the next part, and begin again. The store is read afresh for each plan, so changes that arrive meanwhile share a write.
/// </summary>
/// <param name="session">The locked zone.</param>
/// <param name="isSweep">Whether to look for drift and retry what has failed, beyond doing what is newly asked.</param>
/// <param name="recorder">Where results go.</param>
internal sealed class ZonePass(ZoneSession session, bool isSweep, PassRecorder recorder)
{
    private const int MostSteps = 100;

    private readonly Attempts attempts = new(session.Host.Traits.Name);
    private readonly RefusalSearch search = new();
    private readonly List<NamePlan> written = [];
    private DnsProblem? harm;

    // Room can be counted only with every name in view.
    private bool OnlyPending => !isSweep && session.Host.Traits.RecordLimit is null;

    public async Task<PassResult> RunAsync(CancellationToken ct)
    {
        try
        {
            var read = await ReadAsync(otherRecordsBefore: null, ct);
            harm = await FindHarmAsync(read.Zone, ct);
            for (var step = 1; step < MostSteps; step++)
            {
                if (await StepAsync(read, ct) is not { } next)
                {
                    return new PassResult(written, harm);
                }

                read = next;
            }

            return new PassResult(written, harm, IsUnfinished: true);
        }
        catch (DnsException e)
        {
            await recorder.RecordUnreadZoneAsync(e.Problem, ct);
            return new PassResult(written, e.Problem);
        }
    }

    /// <returns>The read to plan the next step from; null when there is nothing more to do.</returns>
    private async Task<ZoneRead?> StepAsync(ZoneRead read, CancellationToken ct)
    {
        var rows = (await session.Ledger.LoadAsync(OnlyPending, ct)).FindAll(read.Covers);
        var desiredNames = rows.ConvertAll(DesiredNameOf);
        var plan = session.Plan(read.Zone, desiredNames);
        var isRoomRecorded = await TryRecordRoomAsync(read, plan, ct);
        var areNamesRecorded = await TryRecordNamesAsync(read, plan, rows, ct);

        var changes = plan.Names.Where(name => name.HasChanges).ToList();
        if (changes is [])
        {
            return areNamesRecorded && isRoomRecorded ? null : await ConfirmAsync(read, plan, ct);
        }

        var write = search.Narrow(session.Host.NextWrite(read.Zone, changes));
        if (!areNamesRecorded || !read.Justifies(write, changes, isRepeat: write.Names.Any(attempts.IsRepeat)))
        {
            return await ConfirmAsync(read, plan, ct);
        }

        if (await IsPlanOutdatedAsync(write, ct))
        {
            return read;
        }

        if (write.ReplacesZone)
        {
            await SaveAsync(SavedZone.Of(read.Zone, desiredNames), ct);
        }

        await WriteAsync(read.Zone, write, ct);
        var readBack = await ReadAsync(plan.OtherRecords, ct);
        harm = write.ReplacesZone ? await FindHarmAsync(readBack.Zone, ct) : harm;
        return readBack;
    }

    private DesiredName DesiredNameOf(Allocation row) =>
        !isSweep && row.Problem?.Kind is DnsProblemKind.Refused or DnsProblemKind.NotStored
            ? row.ToDesiredName() with { CannotRemove = row.Problem }
            : attempts.WithSetbacks(row.ToDesiredName());

    /// <returns>False if it takes another read to know how much room other people's records take.</returns>
    private async Task<bool> TryRecordRoomAsync(ZoneRead read, ZonePlan plan, CancellationToken ct)
    {
        if (session.Host.Traits.RecordLimit is null)
        {
            return true;
        }

        var stored = await session.Ledger.OtherRecordsAsync(ct);
        if (!read.ProvesOtherRecords(plan.OtherRecords, stored))
        {
            return false;
        }

        if (plan.OtherRecords != stored)
        {
            await session.Ledger.RecordOtherRecordsAsync(plan.OtherRecords, ct);
        }

        return true;
    }

    /// <returns>False if it takes another read to prove the state of some name.</returns>
    private async Task<bool> TryRecordNamesAsync(ZoneRead read, ZonePlan plan, List<Allocation> rows, CancellationToken ct)
    {
        var unrecorded = PassRecorder.Unrecorded(plan, read.Zone, rows).ToList();
        var proven = unrecorded.FindAll(read.Proves);
        await recorder.RecordAsync(proven, read.Zone, ct);
        proven.FindAll(name => name.IsDone).ForEach(attempts.Forget);
        return proven.Count == unrecorded.Count;
    }

    /// <summary>Readies the write. Giving up a name, waiting for the account or a changed row each call for a new plan.</summary>
    private async Task<bool> IsPlanOutdatedAsync(ZoneWrite write, CancellationToken ct) =>
        attempts.GiveUpOnRepeats(write)
        || await session.Lock.WaitUntilIdleAsync(ct)
        || !await session.Ledger.RecordIntentAsync([.. write.Names.Where(name => name.Add.Count > 0)], ct);

    private async Task SaveAsync(SavedZone before, CancellationToken ct)
    {
        var snapshot = await ZoneSnapshots.SaveAsync(session.Lock.Connection, before, ct);
        await ZoneSnapshots.MarkUnverifiedAsync(session.Lock.Connection, snapshot, ct);
    }

    private async Task WriteAsync(Zone zone, ZoneWrite write, CancellationToken ct)
    {
        try
        {
            await session.Host.WriteAsync(session.Channel, zone, write, ct);
            attempts.Record(write, null);
            search.RuleOut(write);
            written.AddRange(write.Names);
        }
        catch (DnsException e)
        {
            recorder.LogFailedWrite(e.Problem);
            if (!search.TrySplit(write, e))
            {
                attempts.Record(write, e);
            }
        }
    }

    private async Task<DnsProblem?> FindHarmAsync(Zone zone, CancellationToken ct) =>
        await RewriteCheck.RunAsync(session, zone, ct) is { } detail ? recorder.ReportHarm(detail) : null;

    private async Task<ZoneRead> ReadAsync(int? otherRecordsBefore, CancellationToken ct)
    {
        var pending = OnlyPending ? await session.Ledger.LoadAsync(onlyPending: true, ct) : null;
        var subdomains = pending?.Select(row => row.Name.Subdomain).ToHashSet();
        var zone = await session.ReadAsync(subdomains, ct);
        return new ZoneRead(zone, subdomains, IsCertain: !session.Host.Traits.ReadsMayLag, otherRecordsBefore);
    }

    private async Task<ZoneRead> ConfirmAsync(ZoneRead before, ZonePlan plan, CancellationToken ct)
    {
        var read = await ReadAsync(plan.OtherRecords, ct);
        return read with { IsCertain = read.Zone.SameAs(before.Zone) };
    }
}
