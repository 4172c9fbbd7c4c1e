using Crossplane.Fn.Kubernetes;

namespace Crossplane.Fn.Provider.Controller.Configs;

/// <summary>A ProviderConfig or a ClusterProviderConfig. Both are cluster-scoped, and so out of a tenant's reach.</summary>
internal sealed record ProviderConfig(ObjectMeta Metadata, ConfigSpec Spec, ConfigStatus? Status) : IKubeObject;

internal sealed record ConfigSpec(
    ConfigCredentials Credentials, string? ClusterName, string[]? FormerClusterNames, AdoptionRule[]? Adoptable);

internal sealed record ConfigCredentials(ObjectKey SecretRef);

internal sealed record AdoptionRule(string Name, string? Namespace, string? From);

internal sealed record ConfigStatus(int? Users, string? ClusterName, StatusCondition[]? Conditions, long? ObservedGeneration);
