using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>One side of a comparison.</summary>
internal sealed record Revision(Inventory Inventory, Workspace Workspace, Renders Renders, bool HasErrors)
{
    public IEnumerable<ClaimSource> Claims => Renders.Claims.Concat(Renders.Unfit);

    /// <summary>The file that a claim is written in, by the name that it has in every revision.</summary>
    public string FileOf(ClaimSource source) => Inventory.Scan.KeyOf(source.Document.Location);

    public bool CanCompose(ClaimSource source) => Renders.ReconcileOf(source) is not null;

    /// <summary>None for a claim that cannot be composed here.</summary>
    public IReadOnlyList<Step> StepsOf(ClaimSource source) => Renders.ReconcileOf(source)?.Pipeline.Steps ?? [];

    /// <summary>Null for a claim that cannot be composed here, or that the function refuses.</summary>
    public Rendered? RenderOf(ClaimSource source) =>
        CanCompose(source) && Renders.Of(source) is { IsFatal: false } rendered ? rendered : null;

    /// <summary>False for a kind whose Compositions have nothing to do with function-compose or its claims.</summary>
    public bool IsOurs(ClaimSource source) => source.IsBuiltIn || Workspace.Compositions.Any(offer =>
        offer.Item.Composes(source.Document.ApiVersion, source.CompositeKind)
        && (offer.Item.Steps.Count > 0 || Carriers.HasBuiltInClaim(offer.Document.Root)));

    /// <summary>The fields of a claim and of its steps' inputs that have an unknown variable.</summary>
    public IEnumerable<(Document Document, UnknownField Field)> UnknownsOf(ClaimSource source) =>
        from document in StepsOf(source).Select(step => step.Source).Prepend(source.Document)
        from unknown in document?.Unknowns ?? []
        where unknown.Matters
        select (document, unknown);
}
