using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>A claim or an XR from a user's file, and the XR that Crossplane would hand to the function for it.</summary>
public sealed class ClaimSource
{
    /// <param name="placed">With its defaults applied.</param>
    /// <param name="definition">Null for a kind that only a Composition among the inputs names.</param>
    /// <param name="inNamespace">The namespace that it would be applied to.</param>
    /// <param name="parentage">Null for one that a file holds.</param>
    public ClaimSource(PlacedObject placed, Definition? definition, string inNamespace, Parentage? parentage = null)
    {
        var document = placed.Document;
        Placed = placed;
        Definition = definition;
        Parentage = parentage;
        IsClaim = document.Kind == definition?.ClaimKind;
        CompositeKind = definition?.CompositeKind ?? document.Kind;
        var isNamespaced = definition?.IsNamespaced ?? document.Json.At("metadata", "namespace") is not null;

        // A cluster-scoped XR goes by the claim that it is bound to, or else by its parent's namespace.
        var bound = Spec.Field("claimRef");
        var boundNamespace = bound.Field("namespace").AsText() ?? Parent?.Claim.Namespace;
        Claim = new Claim(
            Claim.KindOf(CompositeKind),
            IsClaim || isNamespaced ? inNamespace : boundNamespace,
            bound.Field("name").AsText() ?? document.Name,
            isNamespaced);
    }

    public PlacedObject Placed { get; }

    public Parentage? Parentage { get; }

    public ClaimSource? Parent => Parentage?.Parent.Source;

    /// <summary>The one that a file holds: this one, or its topmost parent.</summary>
    public ClaimSource Root => Parent?.Root ?? this;

    /// <summary>False for an XR.</summary>
    public bool IsClaim { get; }

    /// <summary>Whether Crossplane itself composes it, and so gives it its parent's labels.</summary>
    public bool IsComposedXr => Parentage is { IsWrapped: false } && !IsClaim;

    /// <summary>The same in every revision. Crossplane never renames what it has composed, so a child goes by its key.</summary>
    public string Identity => Parentage is { IsWrapped: false } ? $"{Parent!.Identity}/{Parentage.Key}" : Claim.Identity;

    public Document Document => Placed.Document;

    public Placement Placement => Placed.Placement;

    /// <summary>The claim and, if the repository tells, its cluster or overlay.</summary>
    public string Title => Placement.Shown is { } place ? $"{this} in {place}" : $"{this}";

    public bool IsBuiltIn => BuiltIn.ClaimKindOf(Document.ApiVersion, Document.Kind) is not null;

    public bool IsDatabase => IsBuiltIn && Claim.Kind != Api.DynadotPoolAllocation;

    public Definition? Definition { get; }

    public string CompositeKind { get; }

    public Claim Claim { get; }

    public JsonNode? Spec => Document.Json.Field("spec");

    /// <summary>Where compositionRef and its like stand.</summary>
    public string SelectionPath => Spec.Field("crossplane") is null ? "spec" : "spec.crossplane";

    public JsonNode? Selection => Spec.Field("crossplane") ?? Spec;

    /// <summary>The Secret that the user gets in the claim's namespace, if asked for.</summary>
    public string? SecretName => Spec.At("writeConnectionSecretToRef", "name").AsText();

    /// <summary>That one, or the one that a namespaced database gets without asking.</summary>
    public string? WrittenSecret =>
        SecretName ?? (Claim.IsNamespacedComposite && IsDatabase ? Names.OfDefaultSecret(Claim) : null);

    /// <summary>The labels by which Crossplane ties an XR and its resources to the claim.</summary>
    public JsonObject Labels(string compositeName)
    {
        if (IsComposedXr)
        {
            return Parent!.Labels(Document.TextAt("metadata.labels.crossplane.io/composite") ?? compositeName);
        }

        var labels = new JsonObject { ["crossplane.io/composite"] = compositeName };
        if (!Claim.IsNamespacedComposite && Claim.Namespace is not null)
        {
            labels["crossplane.io/claim-name"] = Claim.Name;
            labels["crossplane.io/claim-namespace"] = Claim.Namespace;
        }

        return labels;
    }

    /// <summary>The XR that Crossplane would hand to the function.</summary>
    /// <param name="observed">The XR in the cluster, if there is one.</param>
    public Resource ToComposite(Resource? observed) => new CompositeMaker(this).Make(observed);

    public override string ToString() => Document.Subject ?? (Claim.Namespace is null
        ? $"{Document.Kind} {Shown("metadata.name", Claim.Name)}"
        : $"{Document.Kind} {Shown("metadata.namespace", Claim.Namespace)}/{Shown("metadata.name", Claim.Name)}");

    private string? Shown(string field, string value) => Document.IsUnknown(field) ? Document.SpellingOf(field) : value;
}
