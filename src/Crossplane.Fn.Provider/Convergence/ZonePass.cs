using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Dns;
using Crossplane.Fn.Provider.Store;

namespace Crossplane.Fn.Provider.Convergence;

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
/// <param name="outcomes">Where results go.</param>
internal sealed class ZonePass(ZoneSession session, bool isSweep, Outcomes outcomes)
{
    private const int MostSteps = 100;

    private readonly Attempts attempts = new(session.Host.Traits.Name);
    private readonly RefusalSearch search = new();
    private readonly List<NamePlan> written = [];
    private Zone zone = new(session.Pool, []);
    private HashSet<string>? namesRead;
    private bool isZoneCertain;
    private (int? Now, int? AtReadBefore) otherRecords;
    private DnsProblem? harm;

    // Room can be counted only with every name in view.
    private bool OnlyPending => !isSweep && session.Host.Traits.RecordLimit is null;

    public async Task<PassResult> RunAsync(CancellationToken ct)
    {
        try
        {
            await ReadAsync(ct);
            await CheckRewritesAsync(ct);
            var steps = 0;
            while (++steps < MostSteps && await StepAsync(ct))
            {
            }

            return new PassResult(written, harm, IsUnfinished: steps == MostSteps);
        }
        catch (DnsException e)
        {
            await outcomes.RecordUnreadZoneAsync(e.Problem, ct);
            return new PassResult(written, e.Problem);
        }
    }

    /// <returns>Whether there is more to do.</returns>
    private async Task<bool> StepAsync(CancellationToken ct)
    {
        var rows = (await session.Ledger.LoadAsync(OnlyPending, ct))
            .Where(row => namesRead?.Contains(row.Name.Subdomain) != false)
            .ToList();
        var holdings = rows.ConvertAll(HoldingOf);
        var plan = session.Plan(zone, holdings);
        var isRoomKnown = session.Host.Traits.RecordLimit is null || await TryRecordRoomAsync(plan.OtherRecords, ct);

        var news = Outcomes.NewsIn(plan, zone, rows).ToLookup(name => isZoneCertain || OneReadProves(name));
        await outcomes.RecordAsync([.. news[true]], zone, ct);
        news[true].Where(name => name.IsDone).ToList().ForEach(attempts.Forget);

        var changes = plan.Names.Where(name => name.HasChanges).ToList();
        var write = changes is [] ? null : search.Narrow(session.Host.NextWrite(zone, changes));
        if (news[false].Any() || (write is null ? !isRoomKnown : !isZoneCertain && !OneReadJustifies(write, changes)))
        {
            await ReadAgainAsync(ct);
            return true;
        }

        if (write is null)
        {
            return false;
        }

        // Each of these outdates the plan.
        if (!attempts.GiveUpOnRepeats(write)
            && !await session.Lock.WaitUntilIdleAsync(ct)
            && await session.Ledger.RecordIntentAsync([.. write.Names.Where(name => name.Add.Count > 0)], ct))
        {
            await (write.ReplacesZone ? ReplaceAsync(write, SavedZone.Of(zone, holdings), ct) : WriteAsync(write, ct));
        }

        return true;
    }

    /// <summary>A read that lags shows a freed name's records as someone else's, so a rise must be seen twice.</summary>
    private async Task<bool> TryRecordRoomAsync(int others, CancellationToken ct)
    {
        otherRecords.Now = others;
        var stored = await session.Ledger.OtherRecordsAsync(ct);
        if (others > stored && others != otherRecords.AtReadBefore)
        {
            return false;
        }

        if (others != stored)
        {
            await session.Ledger.RecordOtherRecordsAsync(others, ct);
        }

        return true;
    }

    private Holding HoldingOf(Allocation row) =>
        !isSweep && row.Problem?.Kind is DnsProblemKind.Refused or DnsProblemKind.NotStored
            ? row.ToHolding() with { CannotRemove = row.Problem }
            : attempts.WithSetbacks(row.ToHolding());

    /// <summary>A read that lags can hide records, so it proves that they are there but never that they are gone.</summary>
    private static bool OneReadProves(NamePlan name) => name.IsDone && name.Holding.Written.All(set => set == name.Wanted);

    /// <summary>
    /// After a read that lags, a rewrite would lose records, and an append would double or miscount those it hides. Only a name
    /// that has never been written has none to hide.
    /// </summary>
    private bool OneReadJustifies(ZoneWrite write, List<NamePlan> changes) =>
        !write.ReplacesZone
        && (write.Additions() is []
            ? !write.Names.Any(attempts.IsRepeat)
            : changes.TrueForAll(name => name.Holding.Written is []));

    private async Task WriteAsync(ZoneWrite write, CancellationToken ct)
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
            outcomes.LogFailedWrite(e.Problem);
            if (!search.TrySplit(write, e))
            {
                attempts.Record(write, e);
            }
        }

        await ReadAsync(ct);
    }

    private async Task ReplaceAsync(ZoneWrite write, SavedZone before, CancellationToken ct)
    {
        var snapshot = await ZoneSnapshots.SaveAsync(session.Lock.Connection, before, ct);
        await ZoneSnapshots.MarkUnverifiedAsync(session.Lock.Connection, snapshot, ct);
        await WriteAsync(write, ct);
        await CheckRewritesAsync(ct);
    }

    private async Task CheckRewritesAsync(CancellationToken ct) =>
        harm = await RewriteCheck.RunAsync(session, zone, ct) is { } detail ? outcomes.ReportHarm(detail) : null;

    private async Task ReadAsync(CancellationToken ct)
    {
        namesRead = OnlyPending ? [.. (await session.Ledger.LoadAsync(true, ct)).Select(row => row.Name.Subdomain)] : null;
        zone = await session.ReadAsync(namesRead, ct);
        otherRecords = (null, otherRecords.Now);
        isZoneCertain = !session.Host.Traits.ReadsMayLag;
    }

    private async Task ReadAgainAsync(CancellationToken ct)
    {
        var before = zone;
        await ReadAsync(ct);
        isZoneCertain = zone.SameAs(before);
    }
}
