using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>
/// The one routine that changes DNS. It carries out the steps that <see cref="StepChooser"/> gives it, and decides nothing. The
/// store is read afresh before each, so changes that arrive meanwhile share a write.
/// </summary>
/// <param name="session">The locked zone.</param>
/// <param name="isSweep">Whether to look for drift and retry what has failed, beyond doing what is newly asked.</param>
/// <param name="recorder">Where results go.</param>
/// <param name="onWritten">Hears of each acknowledged write. The pass keeps none, as they can add up to a whole zone.</param>
internal sealed class ZonePass(ZoneSession session, bool isSweep, PassRecorder recorder, Action<ZoneWrite>? onWritten)
{
    private const int MostSteps = 200;

    private readonly StepChooser chooser = new(session.Host, session.Rules, isSweep);

    // Room can be counted only with every name in view.
    private bool ReadsOnlyPending => !isSweep && session.Rules.RecordLimit is null;

    public async Task<PassResult> RunAsync(CancellationToken ct)
    {
        PassState? state = null;
        try
        {
            var firstRead = await ReadAsync(planBefore: null, ct);
            state = await WithHarmAsync(new PassState(firstRead, Attempts.None, RefusalSearch.None), ct);
            for (var count = 0; count < MostSteps; count++)
            {
                var stored = await LoadAsync(state.Read.Subdomains, ct);
                var step = chooser.Next(state, stored);
                if (step is PassStep.Finish)
                {
                    return new PassResult(state.HasWritten, state.Harm) { LastPlan = step.Plan };
                }

                state = await CarryOutAsync(step, state, stored, ct);
            }

            return new PassResult(state.HasWritten, state.Harm) { IsUnfinished = true };
        }
        catch (DnsException e)
        {
            await recorder.RecordUnreadZoneAsync(e.Problem, ct);
            return new PassResult(state?.HasWritten ?? false, e.Problem);
        }
    }

    private async Task<PassState> CarryOutAsync(PassStep step, PassState state, StoredZone stored, CancellationToken ct)
    {
        switch (step)
        {
            case PassStep.Record record:
                await recorder.RecordAsync(record, stored, state.Read.Zone, ct);
                return state with { Attempts = state.Attempts.Forgetting(record.Names.Where(name => name.IsDone)) };

            case PassStep.Confirm:
                var again = await ReadAsync(step.Plan, ct);
                return state with { Read = again with { IsCertain = again.Zone.SameAs(state.Read.Zone) } };

            case PassStep.GiveUp giveUp:
                return state with { Attempts = state.Attempts.GivingUp(giveUp.Names, session.Host.Traits.Name) };

            case PassStep.Wait:
                await session.Lock.WaitUntilIdleAsync(ct);
                return state;

            case PassStep.Write write:
                return await WriteAsync(write, state, ct);

            default:
                throw new ArgumentOutOfRangeException(nameof(step));
        }
    }

    private async Task<PassState> WriteAsync(PassStep.Write step, PassState state, CancellationToken ct)
    {
        var (write, zone) = (step.Change, state.Read.Zone);
        if (!await session.Ledger.RecordIntentAsync([.. write.Names.Where(name => name.Add.Count > 0)], ct))
        {
            // A name has changed since it was loaded, so the next step plans again.
            return state;
        }

        if (write.ReplacesZone)
        {
            var saved = SavedZone.Of(zone, step.Plan.Names.Select(name => name.Desired));
            var snapshot = await ZoneSnapshots.SaveAsync(session.Lock.Connection, saved, ct);
            await ZoneSnapshots.MarkUnverifiedAsync(session.Lock.Connection, snapshot, ct);
        }

        var failure = await TrySendAsync(zone, write, ct);
        state = state.After(write, failure, Random.Shared) with { Read = await ReadAsync(step.Plan, ct) };
        return write.ReplacesZone ? await WithHarmAsync(state, ct) : state;
    }

    private async Task<DnsException?> TrySendAsync(Zone zone, ZoneWrite write, CancellationToken ct)
    {
        try
        {
            await session.Host.WriteAsync(session.Channel, zone, write, ct);
            recorder.LogDeletedZones(write);
            onWritten?.Invoke(write);
            return null;
        }
        catch (DnsException e)
        {
            recorder.LogFailedWrite(e.Problem);
            await session.Ledger.RetractIntentAsync([.. e.Unwritten.Where(name => name.Add.Count > 0)], ct);
            return e;
        }
    }

    private async Task<PassState> WithHarmAsync(PassState state, CancellationToken ct)
    {
        var harm = await RewriteCheck.RunAsync(session, state.Read.Zone, ct);
        return state with { Harm = harm is null ? null : recorder.ReportHarm(harm) };
    }

    private async Task<ZoneRead> ReadAsync(ZonePlan? planBefore, CancellationToken ct)
    {
        var subdomains = ReadsOnlyPending ? await session.Ledger.PendingAsync(ct) : null;
        var useBefore = planBefore is null ? null : ZoneUse.Of(planBefore, session.Pool, session.Rules);
        var zone = await session.ReadAsync(subdomains, ct);
        return new ZoneRead(zone, subdomains, IsCertain: !session.Host.Traits.ReadsMayLag, useBefore);
    }

    private async Task<StoredZone> LoadAsync(IReadOnlySet<string>? subdomains, CancellationToken ct) => new(
        await session.Ledger.LoadAsync(subdomains, ct),
        await session.Ledger.UseAsync(subdomains, withRoom: session.Rules.RecordLimit is not null, ct),
        IsAccountBusy: await session.Lock.BusyForAsync(ct) > TimeSpan.Zero);
}
