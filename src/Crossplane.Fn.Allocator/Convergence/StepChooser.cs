using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>Decides what a pass does next, from what it knows alone. It does no I/O and keeps no state.</summary>
/// <param name="host">Says how changes are best grouped into writes.</param>
/// <param name="rules">What the plans go by.</param>
/// <param name="isSweep">Whether to retry what an earlier pass has given up.</param>
internal sealed class StepChooser(IDnsHost host, PoolRules rules, bool isSweep)
{
    public PassStep Next(PassState state, StoredZone stored)
    {
        var read = state.Read;
        var plan = ZonePlan.For(read.Zone, stored.Rows.Select(row => DesiredNameOf(row, state.Attempts)), rules);

        var rows = stored.Rows.ToDictionary(row => row.Name.Subdomain);
        var unrecorded = plan.Names.Where(name => IsUnrecorded(name, rows[name.Subdomain], read.Zone)).ToList();
        var proven = unrecorded.FindAll(read.Proves);

        var use = ZoneUse.Of(plan, read.Zone.Domain, rules);
        var isUseRecorded = use.SameAs(stored.Use);
        var provenUse = !isUseRecorded && read.Proves(use, stored.Use) ? use : null;
        if (proven is not [] || provenUse is not null)
        {
            return new PassStep.Record(plan, proven, provenUse);
        }

        if (unrecorded is not [])
        {
            return new PassStep.Confirm(plan);
        }

        if (plan.Names.Where(name => name.HasChanges).ToList() is [_, ..] changes)
        {
            return TowardsWriting(plan, changes, state, stored);
        }

        return isUseRecorded ? new PassStep.Finish(plan) : new PassStep.Confirm(plan);
    }

    /// <summary>The name needs no more writes, and the store does not have its state yet.</summary>
    private static bool IsUnrecorded(NamePlan name, Allocation row, Zone zone)
    {
        if (name.HasChanges)
        {
            return false;
        }

        if (name.IsBlocked)
        {
            return row.Problem != name.Problem;
        }

        var isToBeFreed = name.Wanted is null;
        var isRowOutdated =
            row.IsPublished != name.IsDone || row.Problem != name.Problem || name.Desired.Published != name.Wanted;
        var isToBeConfirmed = name.Desired.RestoreRisk != RestoreRisk.None;
        var canForgetOlderSets = name.Desired.Written.Count > 1 && !zone.MayBeCutShort;
        return isToBeFreed || isRowOutdated || isToBeConfirmed || canForgetOlderSets;
    }

    private PassStep TowardsWriting(ZonePlan plan, List<NamePlan> changes, PassState state, StoredZone stored)
    {
        var write = state.Search.Narrow(host.NextWrite(state.Read.Zone, changes));
        if (!state.Read.Justifies(write, changes, isRepeat: write.Names.Any(state.Attempts.IsRepeat)))
        {
            return new PassStep.Confirm(plan);
        }

        if (write.Names.Where(state.Attempts.IsExhausted).ToList() is [_, ..] exhausted)
        {
            return new PassStep.GiveUp(plan, exhausted);
        }

        return stored.IsAccountBusy ? new PassStep.Wait(plan) : new PassStep.Write(plan, write);
    }

    private DesiredName DesiredNameOf(Allocation row, Attempts attempts)
    {
        var desired = row.ToDesiredName();
        var wasGivenUp = row.Problem?.Kind is DnsProblemKind.Refused or DnsProblemKind.NotStored;

        // CannotRemove halts every change to the name, which then waits for a sweep.
        return wasGivenUp && !isSweep ? desired with { CannotRemove = row.Problem } : attempts.WithGivenUp(desired);
    }
}
