using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Pool;

/// <summary>The spec of a DynadotPoolAllocation. package/apis/pool.yaml describes each field.</summary>
internal sealed record PoolSpec(
    PoolParameters? Parameters = null,
    bool Adopt = false,
    NameReference? ProviderConfigRef = null,
    string DeletionPolicy = "Delete",
    NameReference? WriteConnectionSecretToRef = null);

internal sealed record PoolParameters(
    string PoolDomain = "",
    string Subdomain = "",
    string SovereignFQDN = "",
    string LoadBalancerIP = "",
    string CreatedBy = "crossplane",
    string? LoadBalancerIPv6 = null,
    string? ConsoleLoadBalancerIP = null);

internal sealed record PoolStatus(string? State, string? Fqdn, string[]? Hosts);

/// <summary>The <c>spec.forProvider</c> of a PoolAllocation.</summary>
internal sealed record PoolAllocationParameters(
    string PoolDomain,
    string Subdomain,
    string SovereignFQDN,
    string LoadBalancerIP,
    string? LoadBalancerIPv6,
    string? ConsoleLoadBalancerIP,
    string CreatedBy,
    bool? Adopt);
