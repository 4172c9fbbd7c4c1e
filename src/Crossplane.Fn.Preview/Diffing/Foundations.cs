using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>A Namespace or an XRD that a change deletes.</summary>
/// <param name="Foundation">As it was.</param>
/// <param name="Cause">Why it goes.</param>
internal sealed record Collapse(PlacedObject Foundation, string Cause)
{
    public bool IsOfNamespace => Foundation.Document.Kind == "Namespace";

    public override string ToString() => $"it goes with {Foundation.Document.Kind} {Foundation.Document.Name} ({Cause})";
}

/// <summary>The Namespaces and XRDs that claims rest on. Deleting one deletes its claims, whatever their files say.</summary>
internal sealed class Foundations
{
    private readonly ILookup<string, PlacedObject> remaining;
    private readonly ILookup<string, Collapse> collapses;

    public Foundations(Revision old, Revision now, Matching matching, Pruning pruning)
    {
        var names = old.Claims.Where(old.IsOurs).Select(source => source.Claim.Namespace).OfType<string>().ToHashSet();
        var after = FoundationsIn(now, names);
        remaining = after.ToLookup(KeyOf);
        collapses = matching.Between(FoundationsIn(old, names), after, KeyOf, placed => placed)
            .Select(match => CollapseOf(match, pruning))
            .OfType<Collapse>()
            .ToLookup(collapse => KeyOf(collapse.Foundation));
    }

    /// <summary>The deletion that takes a claim with it, if any.</summary>
    public Collapse? Under(ClaimSource claim)
    {
        if (collapses.Count == 0)
        {
            return null;
        }

        var ofNamespace = collapses[$"Namespace {claim.Claim.Namespace}"];
        var ofDefinition = collapses[$"{claim.Document.Group} {claim.CompositeKind}"];
        return ofNamespace.Concat(ofDefinition).FirstOrDefault(collapse => Reaches(collapse.Foundation, claim.Placement));
    }

    private static List<PlacedObject> FoundationsIn(Revision side, HashSet<string> namespaces) =>
    [
        .. side.Inventory.NamespacesNamed(namespaces),
        .. side.Inventory.Objects.Where(placed => placed.Document.Kind == "CompositeResourceDefinition"),
    ];

    private static Collapse? CollapseOf(Match<PlacedObject> match, Pruning pruning) => match switch
    {
        ({ } before, { } after) when pruning.RiskTo(before, after) is { } risk => new Collapse(before, risk),
        ({ } before, null) when pruning.WhyKept(before) is null =>
            new Collapse(before, $"{before.Document.Location.File} no longer yields it"),
        _ => null,
    };

    private static string KeyOf(PlacedObject placed) => placed.Document.Kind == "Namespace"
        ? $"Namespace {placed.Document.Name}"
        : $"{placed.Document.TextAt("spec.group")} {placed.Document.TextAt("spec.names.kind")}";

    private bool Reaches(PlacedObject foundation, Placement claim)
    {
        var isSamePlace = foundation.Placement.Place == claim.Place;
        var hasOwner = foundation.Placement.Owner is not null;
        if (isSamePlace && hasOwner)
        {
            return true;
        }

        // Another place may be the claim's cluster too, unless the claim's own place still has such an object.
        var mayShareCluster = !foundation.Placement.IsApartFrom(claim) && (isSamePlace || hasOwner || claim.Owner is null);
        return mayShareCluster && !remaining[KeyOf(foundation)].Any(other => other.Placement.Place == claim.Place);
    }
}
