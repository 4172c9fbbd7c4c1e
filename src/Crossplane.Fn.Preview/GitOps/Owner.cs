using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>A Flux Kustomization or an Argo CD Application, as the thing that deletes what it once applied.</summary>
/// <param name="Tool">Flux or Argo CD.</param>
/// <param name="Definition">The object itself.</param>
/// <param name="Prunes">Whether it deletes an object that leaves its files.</param>
/// <param name="Cascades">Whether it deletes its objects when it is deleted itself.</param>
public sealed record Owner(string Tool, PlacedObject Definition, bool Prunes, bool Cascades)
{
    public const string Flux = "Flux";
    public const string ArgoCd = "Argo CD";

    private static readonly (string Name, string Value)[] FluxMarks =
        [("prune", "disabled"), ("reconcile", "disabled"), ("ssa", "Ignore")];

    /// <summary>Such as <c>Kustomization flux-system/apps</c>.</summary>
    public string Name { get; } = NameOf(Definition.Document);

    /// <summary>What it is known by in every revision.</summary>
    public string Key => $"{Definition.Placement.Place} {Name}";

    /// <summary>Itself, its own owner, and so on.</summary>
    public IEnumerable<Owner> Upwards()
    {
        for (var next = this; next is not null; next = next.Definition.Placement.Owner)
        {
            yield return next;
        }
    }

    /// <summary>The mark on an object that keeps a tool from deleting it, if it has one.</summary>
    /// <param name="document">As it was last applied: both tools look at the live object.</param>
    /// <param name="tool">Null for either.</param>
    /// <param name="isCascade">True if the owner is deleted, false if it prunes.</param>
    public static string? ProtectionOf(Document document, string? tool, bool isCascade) => tool switch
    {
        Flux => FluxProtectionOf(document),
        ArgoCd => ArgoProtectionOf(document, isCascade),
        _ => FluxProtectionOf(document) ?? ArgoProtectionOf(document, isCascade),
    };

    private static string NameOf(Document document) => $"{document.Kind} {document.Namespace}/{document.Name}".Replace(" /", " ");

    private static string? FluxProtectionOf(Document document)
    {
        foreach (var (name, value) in FluxMarks)
        {
            var key = $"{FluxKustomization.Group}/{name}";
            if (value.Equals(document.Marked(key), StringComparison.OrdinalIgnoreCase))
            {
                return $"{key}: {value}";
            }
        }

        return null;
    }

    private static string? ArgoProtectionOf(Document document, bool isCascade)
    {
        var option = isCascade ? "Delete=false" : "Prune=false";
        var options = document.TextAt("metadata.annotations.argocd.argoproj.io/sync-options") ?? "";
        if (options.Split(',', StringSplitOptions.TrimEntries).Contains(option))
        {
            return $"argocd.argoproj.io/sync-options: {option}";
        }

        return isCascade && document.TextAt("metadata.annotations.helm.sh/resource-policy") == "keep"
            ? "helm.sh/resource-policy: keep"
            : null;
    }
}
