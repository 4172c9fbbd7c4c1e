namespace Crossplane.Fn.Compose.Core;

/// <summary>Who asked: the part of a request that is the same after a restore, when the XR's name and uid are not.</summary>
/// <param name="Kind">The kind that the user wrote.</param>
/// <param name="Namespace">Null for a cluster-scoped XR that no claim is bound to.</param>
/// <param name="Name">The name that the user wrote.</param>
/// <param name="IsNamespacedComposite">True in the namespaced flavour, where the user's object is the XR itself.</param>
public sealed record Claim(string Kind, string? Namespace, string Name, bool IsNamespacedComposite)
{
    public string Identity => $"{Kind}/{Namespace}/{Name}";

    // Only what Crossplane itself sets is trusted. A tenant can put any label on a claim.
    public static Claim Of(Resource composite)
    {
        var kind = KindOf(composite.Kind);
        if (composite.Namespace is { Length: > 0 } own)
        {
            return new Claim(kind, own, composite.Name, IsNamespacedComposite: true);
        }

        var reference = composite.Spec["claimRef"];
        return new Claim(kind, reference["namespace"].AsText(), reference["name"].AsText() ?? composite.Name, false);
    }

    /// <summary>
    /// The same, but an XR that another one composed is in the namespace of that one's claim. Crossplane sets this label on
    /// what it composes, and an XR without a claim is none that a tenant made.
    /// </summary>
    public static Claim AtHome(Resource composite) => Of(composite).WithHomeOf(composite);

    public static string KindOf(string compositeKind) =>
        compositeKind is ['X', >= 'A' and <= 'Z', ..] ? compositeKind[1..] : compositeKind;

    /// <summary><see cref="AtHome"/>, for a claim that has been read from the XR already.</summary>
    internal Claim WithHomeOf(Resource composite) =>
        Namespace is null ? this with { Namespace = composite.Label("crossplane.io/claim-namespace").OrNull() } : this;
}
