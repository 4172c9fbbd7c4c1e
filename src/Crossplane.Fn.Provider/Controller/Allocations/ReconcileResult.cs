using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Context;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <param name="Reason">One of <see cref="Reasons"/>.</param>
/// <param name="Message">For the resource's author: no secret, and nothing about another holder.</param>
internal sealed record Failure(string Reason, string Message);

/// <summary>What one reconcile learned. Without <see cref="Ready"/> it saw nothing, and the old status stands.</summary>
internal sealed record ReconcileResult(StatusCondition? Ready, AllocationObservation? AtProvider = null, Failure? Failure = null)
{
    /// <summary>Nothing was looked at, and nothing failed.</summary>
    public static ReconcileResult Paused { get; } = new(Ready: null);

    public bool IsSettled => Ready == StatusCondition.Available && Failure is null;

    public StatusCondition Synced => this switch
    {
        { Failure: { } failure } => new(StatusCondition.Synced, "False", "ReconcileError", failure.Message),
        { Ready: null } => new(
            StatusCondition.Synced, "False", "ReconcilePaused", "Paused by crossplane.io/paused or empty managementPolicies."),
        _ => new(StatusCondition.Synced, "True", "ReconcileSuccess"),
    };

    public static ReconcileResult Failed(string reason, string message) => new(null, null, new Failure(reason, message));

    /// <summary>The resource does not have its name.</summary>
    public static ReconcileResult Without(string state, string reason, string message) =>
        new(StatusCondition.Unready(state, message), null, new Failure(reason, message));
}
