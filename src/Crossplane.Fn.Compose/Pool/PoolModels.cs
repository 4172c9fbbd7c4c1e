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
    string CreatedBy = "crossplane");

internal sealed record PoolStatus(string? State, string? Fqdn);

/// <summary>The <c>spec.forProvider</c> of a PoolAllocation.</summary>
internal sealed record PoolAllocationParameters(
    string PoolDomain,
    string Subdomain,
    string SovereignFQDN,
    string LoadBalancerIP,
    string CreatedBy,
    bool? Adopt);
