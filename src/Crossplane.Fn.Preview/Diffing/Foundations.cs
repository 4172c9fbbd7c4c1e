using Crossplane.Fn.Preview.Documents;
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

/// <summary>The Namespaces and XRDs that claims rest on. Deleting one deletes those claims, whatever their own files say.</summary>
internal sealed class Foundations
{
    private readonly ILookup<string, PlacedObject> remaining;
    private readonly ILookup<string, Collapse> collapses;

    public Foundations(Revision old, Revision now, Matching matching, Pruning pruning)
    {
        var names = old.Claims.Where(old.IsOurs).Select(source => source.Claim.Namespace).OfType<string>().ToHashSet();
        List<PlacedObject> Of(Revision side) =>
        [
            .. side.Inventory.NamespacesNamed(names),
            .. side.Inventory.Objects.Where(placed => placed.Document.Kind == "CompositeResourceDefinition"),
        ];

        string? CauseOf(PlacedObject before, PlacedObject? after) => after is not null
            ? pruning.RiskTo(before, after)
            : pruning.WhyKept(before) is null ? $"{before.Document.Location.File} no longer yields it" : null;

        var after = Of(now);
        remaining = after.ToLookup(KeyOf);
        collapses = matching.Between(Of(old), after, KeyOf, placed => placed)
            .Select(match => match.Old is { } before && CauseOf(before, match.Now) is { } cause ? new Collapse(before, cause) : null)
            .OfType<Collapse>()
            .ToLookup(collapse => KeyOf(collapse.Foundation));
    }

    public Collapse? Under(ClaimSource claim) => collapses.Count == 0
        ? null
        : collapses[$"Namespace {claim.Claim.Namespace}"].Concat(collapses[$"{claim.Document.Group} {claim.CompositeKind}"])
            .FirstOrDefault(collapse => Reaches(collapse.Foundation, claim.Placement));

    private static string KeyOf(PlacedObject placed) => placed.Document.Kind == "Namespace"
        ? $"Namespace {placed.Document.Name}"
        : $"{placed.Document.TextAt("spec.group")} {placed.Document.TextAt("spec.names.kind")}";

    // Another place may be the claim's cluster too, unless the claim's own place still has such an object.
    private bool Reaches(PlacedObject foundation, Placement claim) =>
        (foundation.Placement.Place == claim.Place && foundation.Placement.Owner is not null)
        || (!foundation.Placement.IsApartFrom(claim)
            && (foundation.Placement.Place == claim.Place || foundation.Placement.Owner is not null || claim.Owner is null)
            && !remaining[KeyOf(foundation)].Any(other => other.Placement.Place == claim.Place));
}
