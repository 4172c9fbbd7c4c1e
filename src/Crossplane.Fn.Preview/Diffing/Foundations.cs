using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>A Namespace, an XRD or the package of our XRDs that a change deletes.</summary>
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
    private const string PackageKey = "Configuration";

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
        var ofPackage = claim.IsBuiltIn ? collapses[PackageKey] : [];
        return ofNamespace.Concat(ofDefinition).Concat(ofPackage)
            .FirstOrDefault(collapse => Reaches(collapse.Foundation, claim.Placement));
    }

    private static List<PlacedObject> FoundationsIn(Revision side, HashSet<string> namespaces) =>
    [
        .. side.Inventory.NamespacesNamed(namespaces),
        .. side.Inventory.Objects.Where(placed => Relevance.DefinesKinds(placed.Document)),
    ];

    private static Collapse? CollapseOf(Match<PlacedObject> match, Pruning pruning) => match switch
    {
        ({ } before, { } after) when pruning.RiskTo(before, after) is { } risk => new Collapse(before, risk),
        ({ } before, null) when pruning.WhyKept(before) is null => new Collapse(before, "no longer applied"),
        _ => null,
    };

    private static string KeyOf(PlacedObject placed) => placed.Document.Kind switch
    {
        "Namespace" => $"Namespace {placed.Document.Name}",
        "Configuration" => PackageKey,
        _ => $"{placed.Document.TextAt("spec.group")} {placed.Document.TextAt("spec.names.kind")}",
    };

    private bool Reaches(PlacedObject foundation, Placement claim)
    {
        var place = foundation.Placement;
        if (place.Place == claim.Place && place.Kind != PlaceKind.Folder)
        {
            return true;
        }

        // Another place may be the claim's cluster too.
        return !place.IsApartFrom(claim) && !IsSpare(foundation, claim);
    }

    // A copy that nothing applied was a spare if any other may serve the claim; an applied one, only if one certainly does.
    private bool IsSpare(PlacedObject foundation, Placement claim)
    {
        var others = remaining[KeyOf(foundation)].Select(other => other.Placement);
        return foundation.Placement.Owner is null
            ? others.Any(other => !other.IsApartFrom(claim))
            : others.Any(other => other.Place == claim.Place);
    }
}
