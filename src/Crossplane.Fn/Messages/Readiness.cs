namespace Crossplane.Fn;

/// <summary>Whether a composed resource is usable and, in words for the claim's owner, why not.</summary>
public sealed record Readiness(bool IsReady, string Message)
{
    private static readonly Readiness Ready = new(true, "");

    /// <summary>Its provider reports an error, so waiting may not help.</summary>
    public bool IsFailing { get; private init; }

    /// <summary>
    /// For an object of any kind. Workloads, Jobs and volume claims go by their own status. Kubernetes' other kinds, such as
    /// Secret and Service, are usable once they exist. The rest is judged by <see cref="OfManaged"/>.
    /// </summary>
    /// <param name="observed">Null if it does not exist yet.</param>
    /// <param name="what">What the message calls it, such as "The bucket".</param>
    public static Readiness Of(Resource? observed, string what) => observed switch
    {
        null => OfManaged(null, what),
        _ when observed.Status["observedGeneration"].AsInteger() is > 0 and var seen && seen < observed.Generation =>
            Waiting($"{what} has a change still to be applied"),
        { ApiVersion: "apps/v1", Kind: "Deployment" } => ByCondition(observed, "Available", what),
        { ApiVersion: "apps/v1", Kind: "StatefulSet" } =>
            When((observed.Status["readyReplicas"].AsInteger() ?? 0) >= (observed.Spec["replicas"].AsInteger() ?? 1), what),
        { ApiVersion: "apps/v1", Kind: "DaemonSet" } =>
            When(observed.Status["numberReady"].AsInteger() >= observed.Status["desiredNumberScheduled"].AsInteger(), what),
        { ApiVersion: "batch/v1", Kind: "Job" } => ByCondition(observed, "Complete", what),
        { ApiVersion: "v1", Kind: "PersistentVolumeClaim" } => When(observed.Status["phase"].AsText() == "Bound", what),
        { ApiVersion: "v1", Kind: "Pod" } => ByCondition(observed, "Ready", what),
        _ when IsBuiltIn(observed.ApiVersion) => Ready,
        _ => OfManaged(observed, what),
    };

    /// <summary>By Crossplane's conditions. Both count: an update that was rejected leaves Ready true.</summary>
    /// <param name="observed">Null if it does not exist yet.</param>
    /// <param name="what">What the message calls it.</param>
    public static Readiness OfManaged(Resource? observed, string what)
    {
        if (observed is null)
        {
            return Waiting($"{what} is being created");
        }

        var synced = observed.FindCondition("Synced");
        var ready = observed.FindCondition("Ready");
        return (synced?.Status, ready?.Status) switch
        {
            _ when observed.IsBeingDeleted => Waiting($"{what} is being deleted, and will be created again"),
            (ConditionStatus.False, _) => Waiting($"{what}: {Relay(synced)}") with { IsFailing = true },
            (ConditionStatus.Unknown, _) or (_, ConditionStatus.Unknown) => Waiting($"{what} has a change still to be applied"),
            (_, ConditionStatus.True) => Ready,
            (_, ConditionStatus.False) => Waiting($"{what} is not ready: {Relay(ready)}"),
            _ => Waiting($"{what} has no status yet; if this lasts, check that its provider is running"),
        };
    }

    private static Readiness Waiting(string message) => new(false, message);

    private static bool IsBuiltIn(string apiVersion) =>
        apiVersion.Split('/')[0] is { Length: > 0 } group
        && (!group.Contains('.') || group.EndsWith(".k8s.io", StringComparison.Ordinal));

    private static Readiness When(bool isReady, string what) => isReady ? Ready : Waiting($"{what} is not ready");

    private static Readiness ByCondition(Resource observed, string type, string what) => observed.FindCondition(type) switch
    {
        { Status: ConditionStatus.True } => Ready,
        { Message: { } message } => Waiting($"{what} is not ready: {ForeignMessage.Relay(message)}"),
        _ => When(false, what),
    };

    private static string Relay(Condition? condition) =>
        ForeignMessage.Relay(condition?.Message is { Length: > 0 } text ? text : $"{condition?.Reason}");
}
