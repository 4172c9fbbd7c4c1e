using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>
/// provider-kubernetes' Object. Crossplane 1.x cannot compose a namespaced object itself, and the wrapper is also
/// what gives retention and other clusters.
/// </summary>
public static class KubernetesObject
{
    internal static readonly ManagedKind Kind =
        new("Object", "kubernetes.crossplane.io/v1alpha2", "kubernetes.m.crossplane.io/v1alpha1");

    internal static Managed Wrap(Manifest manifest, string component, string providerConfig) =>
        new(Kind, component, providerConfig, ValueView.From(new(manifest), ManifestJson.Default.ObjectParameters));

    /// <summary>
    /// An Object that reads fields of other objects, which takes only the right to get them. It observes kube-root-ca.crt,
    /// which every namespace has: observing a Secret itself would copy its data into a status. It only observes, so it
    /// cannot hang in deletion when what it reads goes first.
    /// </summary>
    internal static Managed Reader(
        Claim claim, string component, string providerConfig, IReadOnlyList<ObjectConnectionDetail> fields)
    {
        var anchor = new Manifest("v1", "ConfigMap", new Metadata("kube-root-ca.crt", claim.Namespace));
        return Wrap(anchor, component, providerConfig) with { Access = Access.ObserveOnly, ConnectionDetails = fields };
    }

    /// <summary>The wrapped object as it was last asked for.</summary>
    public static Resource? Asked(Resource? wrapper) => Unwrap(wrapper?.Spec["forProvider"]);

    /// <summary>The wrapped object as the provider last saw it in its cluster.</summary>
    public static Resource? Live(Resource? wrapper) => Unwrap(wrapper?.Status["atProvider"]);

    private static Resource? Unwrap(ValueView? holder) =>
        holder?["manifest"] is { Kind: ValueKind.Map } body ? new Resource(body) : null;
}
