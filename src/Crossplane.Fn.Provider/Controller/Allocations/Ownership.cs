using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Provider.Controller.Configs;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>
/// Decides whose a name is. An owner is a cluster's name and a resource's namespace and name: a restore keeps those and
/// changes every uid, and a tenant can forge none of them.
/// </summary>
internal sealed class Ownership(PoolAllocation resource, string clusterName, ConfigSpec config)
{
    /// <summary>Stored with every allocation, so its form never changes.</summary>
    public string Owner => OwnerIn(clusterName);

    private string? Tenant => resource.Metadata.Namespace ?? resource.Metadata.Labels?.ClaimNamespace;

    public bool Holds(Allocation row) =>
        row.Owner == Owner || config.FormerClusterNames?.Any(former => row.Owner == OwnerIn(former)) == true;

    /// <summary>The resource must ask and the platform must consent. A reservation is its caller's until it ends.</summary>
    public bool MayAdopt(Allocation row) =>
        resource.Spec.ForProvider.Adopt && row.IsActive && config.Adoptable?.Any(rule => Covers(rule, row)) == true;

    public string ExplainConflict(Allocation row) => row switch
    {
        { IsActive: false } => $"{row.Name} is reserved by a caller of the pool API.",
        { Owner: null } when resource.Spec.ForProvider.Adopt =>
            $"{row.Name} is held by a caller of the pool API. To adopt it, have it listed in spec.adoptable of the "
            + $"provider configuration '{resource.Spec.ProviderConfigRef.Name}'.",
        { Owner: null } => $"{row.Name} is held by a caller of the pool API. Choose another name, or ask to adopt this one.",
        { Owner: var other } when other == OwnerIn(ClusterOf(other)) =>
            $"{row.Name} is held by a resource of the same name in the cluster '{ClusterOf(other)}'. If this cluster replaces "
            + "that one, add it to spec.formerClusterNames of the provider configuration.",
        _ => $"{row.Name} is held by another resource. Choose another name, or wait until it is free.",
    };

    private static string ClusterOf(string owner) => owner.Split('/')[0];

    private string OwnerIn(string cluster) => $"{cluster}/{resource.Metadata.Key}";

    private bool Covers(AdoptionRule rule, Allocation row) =>
        (rule.Name == row.Name.Fqdn || rule.Name == $"*.{row.Name.Pool}")
        && (rule.Namespace is null || rule.Namespace == Tenant)
        && rule.From == row.Owner;
}
