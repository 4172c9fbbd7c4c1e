using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>One thing that a pass does, and the plan from which it follows.</summary>
internal abstract record PassStep(ZonePlan Plan)
{
    /// <summary>Tells the store what the read proves: the state of these names, and others' use if it has changed.</summary>
    public sealed record Record(ZonePlan Plan, List<NamePlan> Names, ZoneUse? Use) : PassStep(Plan);

    /// <summary>Reads again, because the last read may have lagged.</summary>
    public sealed record Confirm(ZonePlan Plan) : PassStep(Plan);

    /// <summary>Stops trying a change that has been written too often without effect.</summary>
    public sealed record GiveUp(ZonePlan Plan, List<NamePlan> Names) : PassStep(Plan);

    /// <summary>
    /// Waits for the account's turn before a write is settled, so that changes which arrive meanwhile share it.
    /// </summary>
    public sealed record Wait(ZonePlan Plan) : PassStep(Plan);

    /// <summary>Notes the intent in the store, writes, and reads back.</summary>
    public sealed record Write(ZonePlan Plan, ZoneWrite Change) : PassStep(Plan);

    public sealed record Finish(ZonePlan Plan) : PassStep(Plan);
}
