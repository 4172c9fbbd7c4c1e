namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>
/// provider-kubernetes' Object. Crossplane 1.x cannot compose a namespaced object itself, and the wrapper is also
/// what gives retention and other clusters.
/// </summary>
public static class KubernetesObject
{
    private static readonly ManagedKind Kind =
        new("Object", "kubernetes.crossplane.io/v1alpha2", "kubernetes.m.crossplane.io/v1alpha1");

    internal static Managed Wrap(Manifest manifest, string component, string providerConfig) =>
        new(Kind, component, providerConfig, default(ValueView).With("manifest", manifest.ToResource().Body));

    /// <summary>The wrapped object as it was last asked for.</summary>
    public static Resource? Asked(Resource? wrapper) => Unwrap(wrapper?.Spec["forProvider"]);

    /// <summary>The wrapped object as the provider last saw it in its cluster.</summary>
    public static Resource? Live(Resource? wrapper) => Unwrap(wrapper?.Status["atProvider"]);

    private static Resource? Unwrap(ValueView? holder) =>
        holder?["manifest"] is { Kind: ValueKind.Map } body ? new Resource(body) : null;
}
