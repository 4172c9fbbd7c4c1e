using System.Text.Json.Serialization;

namespace Crossplane.Fn.Kubernetes;

public interface IKubeObject
{
    ObjectMeta Metadata { get; }
}

/// <summary>The metadata that the controller reads. Everything else, managedFields above all, never takes up memory.</summary>
public sealed record ObjectMeta(
    string Name,
    string? Namespace = null,
    string? Uid = null,
    string? ResourceVersion = null,
    long? Generation = null,
    DateTimeOffset? CreationTimestamp = null,
    DateTimeOffset? DeletionTimestamp = null,
    string[]? Finalizers = null,
    KnownLabels? Labels = null,
    KnownAnnotations? Annotations = null,
    OwnerReference[]? OwnerReferences = null)
{
    [JsonIgnore]
    public ObjectKey Key => new(Namespace, Name);

    [JsonIgnore]
    public bool IsDeleting => DeletionTimestamp is not null;

    public bool HasFinalizer(string finalizer) => Finalizers?.Contains(finalizer) == true;

    public ObjectMeta WithFinalizer(string finalizer) =>
        HasFinalizer(finalizer) ? this : this with { Finalizers = [.. Finalizers ?? [], finalizer] };

    public ObjectMeta WithoutFinalizer(string finalizer) =>
        this with { Finalizers = Finalizers?.Where(other => other != finalizer).ToArray() };

    /// <summary>False when at most the status changed, which must not wake the controller that wrote it.</summary>
    public bool AsksForMoreThan(ObjectMeta before) =>
        (Uid, Generation, Labels, Annotations) != (before.Uid, before.Generation, before.Labels, before.Annotations)
        || !Finalizers.SequenceEqual(before.Finalizers);
}

public sealed record KnownLabels([property: JsonPropertyName("crossplane.io/claim-namespace")] string? ClaimNamespace);

public sealed record KnownAnnotations(
    [property: JsonPropertyName("crossplane.io/external-name")] string? ExternalName = null,
    [property: JsonPropertyName("crossplane.io/paused")] string? Paused = null,
    [property: JsonPropertyName("crossplane.io/poll-interval")] string? PollInterval = null,
    [property: JsonPropertyName("crossplane.io/reconcile-requested-at")] string? ReconcileRequestedAt = null);

public sealed record OwnerReference(
    string ApiVersion, string Kind, string Name, string Uid, bool? Controller = null, bool? BlockOwnerDeletion = null);
