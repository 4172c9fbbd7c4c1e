using System.Text.Json.Serialization;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Kubernetes;

namespace Crossplane.Fn.Provider.Controller.Allocations;

internal sealed record PoolAllocation(ObjectMeta Metadata, AllocationSpec Spec, AllocationStatus? Status) : IKubeObject
{
    [JsonIgnore]
    public PoolName Name => new(Spec.ForProvider.PoolDomain, Spec.ForProvider.Subdomain);
}

internal sealed record AllocationSpec(
    AllocationParameters ForProvider,
    ConfigReference ProviderConfigRef,
    string[] ManagementPolicies,
    string? DeletionPolicy,
    SecretReference? WriteConnectionSecretToRef);

internal sealed record AllocationParameters(
    string PoolDomain,
    string Subdomain,
    string? SovereignFQDN,
    string? LoadBalancerIP,
    string? LoadBalancerIPv6,
    string? ConsoleLoadBalancerIP,
    string? CreatedBy,
    bool Adopt);

internal sealed record ConfigReference(string Name);

internal sealed record SecretReference(string? Namespace, string Name);

internal sealed record AllocationStatus(
    AllocationObservation? AtProvider, StatusCondition[]? Conditions, long? ObservedGeneration, string? LastHandledReconcileAt);

internal sealed record AllocationObservation(string State, string Fqdn, string? LoadBalancerIP, string? Owner)
{
    public string? LoadBalancerIPv6 { get; init; }

    public string? ConsoleLoadBalancerIP { get; init; }

    /// <summary>Once published: the names that answer.</summary>
    public string[]? Hosts { get; init; }
}
