using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <param name="HasWritten">Whether a change was sent and acknowledged.</param>
/// <param name="Failure">What kept the zone from being read, or harmed it. Trouble with single names is in the store.</param>
internal sealed record PassResult(bool HasWritten, DnsProblem? Failure = null)
{
    /// <summary>The pass stopped to give others a turn at the lock.</summary>
    public bool IsUnfinished { get; init; }

    /// <summary>The plan that left nothing to do; null if the pass did not get that far.</summary>
    public ZonePlan? LastPlan { get; init; }
}
