namespace Crossplane.Fn.Kubernetes;

public sealed record Secret(ObjectMeta Metadata, string? Type, Dictionary<string, byte[]>? Data) : IKubeObject
{
    public static ResourceKind<Secret> Kind { get; } = new("", "v1", "Secret", KubernetesJson.Default.Secret);
}

public sealed record ConfigMap(ObjectMeta Metadata, Dictionary<string, string>? Data) : IKubeObject
{
    public static ResourceKind<ConfigMap> Kind { get; } = new("", "v1", "ConfigMap", KubernetesJson.Default.ConfigMap);
}

internal sealed record Lease(ObjectMeta Metadata, LeaseSpec Spec) : IKubeObject
{
    public static ResourceKind<Lease> Kind { get; } = new("coordination.k8s.io", "v1", "Lease", KubernetesJson.Default.Lease);
}

/// <summary>The times are text, because the API server wants exactly six fractional digits and nobody compares them.</summary>
internal sealed record LeaseSpec(
    string? HolderIdentity, int LeaseDurationSeconds, string? AcquireTime, string? RenewTime, int LeaseTransitions);

/// <summary>A core Event: Crossplane grants a provider nothing in events.k8s.io.</summary>
internal sealed record Event(
    ObjectMeta Metadata,
    ObjectReference InvolvedObject,
    string Type,
    string Reason,
    string Message,
    EventSource Source,
    DateTimeOffset FirstTimestamp,
    DateTimeOffset LastTimestamp,
    int Count) : IKubeObject
{
    public static ResourceKind<Event> Kind { get; } = new("", "v1", "Event", KubernetesJson.Default.Event);
}

internal sealed record ObjectReference(string ApiVersion, string Kind, string? Namespace, string Name, string? Uid);

internal sealed record EventSource(string Component);
