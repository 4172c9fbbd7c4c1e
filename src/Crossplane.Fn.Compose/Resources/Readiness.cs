using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Derives the readiness of an object of any kind.</summary>
internal static class Readiness
{
    public static Health Of(Resource? observed, string what) => observed switch
    {
        null => Health.OfManaged(null, what),
        _ when observed.Status["observedGeneration"].AsInteger() is > 0 and var seen && seen < observed.Generation =>
            Health.Waiting($"{what} has a change still to be applied"),
        { ApiVersion: "apps/v1", Kind: "Deployment" } => ByCondition(observed, "Available", what),
        { ApiVersion: "apps/v1", Kind: "StatefulSet" } =>
            When(
                observed.Status["readyReplicas"].AsInteger().GetValueOrDefault() >= (observed.Spec["replicas"].AsInteger() ?? 1),
                what),
        { ApiVersion: "apps/v1", Kind: "DaemonSet" } =>
            When(observed.Status["numberReady"].AsInteger() >= observed.Status["desiredNumberScheduled"].AsInteger(), what),
        { ApiVersion: "batch/v1", Kind: "Job" } => ByCondition(observed, "Complete", what),
        { ApiVersion: "v1", Kind: "PersistentVolumeClaim" } => When(observed.Status["phase"].AsText() == "Bound", what),
        { ApiVersion: "v1", Kind: "Pod" } => ByCondition(observed, "Ready", what),
        _ when IsBuiltIn(observed.ApiVersion) => Health.Ready,
        _ => Health.OfManaged(observed, what),
    };

    // Kubernetes' other kinds, such as Secret and Service, have no Ready condition and are usable once they exist.
    private static bool IsBuiltIn(string apiVersion) =>
        apiVersion.Split('/')[0] is var group && (!group.Contains('.') || group.EndsWith(".k8s.io", StringComparison.Ordinal));

    private static Health When(bool isReady, string what) => isReady ? Health.Ready : Health.Waiting($"{what} is not ready");

    private static Health ByCondition(Resource observed, string type, string what) => observed.FindCondition(type) switch
    {
        { Status: ConditionStatus.True } => Health.Ready,
        { Message: { } message } => Health.Waiting($"{what} is not ready: {Health.Relay(message)}"),
        _ => When(false, what),
    };
}
