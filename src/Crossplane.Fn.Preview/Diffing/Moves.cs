using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>What a claim risks by changing its owner or its folder.</summary>
internal sealed class Moves(Revision old, Pruning pruning, Removals removals, List<Unchecked> omitted)
{
    /// <param name="before">The claim as it was.</param>
    /// <param name="after">The claim as it is now.</param>
    /// <param name="isDoubtful">True if nothing says whether its new place is the same cluster.</param>
    public IEnumerable<Danger> DangersOf(ClaimSource before, ClaimSource after, bool isDoubtful)
    {
        var risk = pruning.RiskTo(before.Placed, after.Placed);
        if ((risk is null && !isDoubtful) || !old.IsOurs(before))
        {
            return [];
        }

        var losses = removals.Deletion(before, collapse: null)?.Dangers ?? [];
        return risk is null ? [OfNewPlace(before, after, losses)] : OfNewOwner(risk, losses);
    }

    private static IEnumerable<Danger> OfNewOwner(string risk, IReadOnlyList<Danger> losses)
    {
        const string Remedy = "first merge prune: false, or the annotation that keeps it";
        return losses.Count == 0
            ? [new Danger(DangerKind.Warning, $"{risk}. Its Secret is gone until it is made anew")]
            : losses.Select(loss => loss with { Text = $"{risk}, which {loss.Text}; {Remedy}" });
    }

    private Danger OfNewPlace(ClaimSource before, ClaimSource after, IReadOnlyList<Danger> losses)
    {
        var doubt = $"left {before.Placement.Place} for {after.Placement.Place}. If those are two clusters";
        if (losses is [var loss, ..] && !IsKeptByOwnMark(before))
        {
            omitted.Add(new Unchecked(after.Document.Location, $"{after} {doubt}, that {loss.Text}"));
        }

        return new Danger(DangerKind.Warning, $"{doubt}, it is deleted in one and made anew in the other");
    }

    private bool IsKeptByOwnMark(ClaimSource source) =>
        pruning.WhyKept(source.Placed with { Placement = source.Placement with { Owner = null } }) is not null;
}
