namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Which set of XRDs a cluster has installed.</summary>
public enum Flavour
{
    /// <summary>Claims with cluster-scoped XRs, on Crossplane 1.18 and later.</summary>
    Claims,

    /// <summary>Namespaced XRs, on Crossplane 2.</summary>
    Namespaced,
}
