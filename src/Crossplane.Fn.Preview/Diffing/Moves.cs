using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>What a claim risks by changing its owner or its folder.</summary>
internal sealed class Moves(Revision old, Pruning pruning, Removals removals, List<Unchecked> uncheckedChanges)
{
    private readonly Lazy<bool> hasNamesakes = new(() => old.Claims.Where(source => source.Placement.Kind == PlaceKind.Folder)
        .CountBy(source => source.Claim.Identity)
        .Any(namesakes => namesakes.Value > 1));

    /// <param name="before">The claim as it was.</param>
    /// <param name="after">The claim as it is now.</param>
    /// <param name="isDoubtful">True if nothing says whether its new place is the same cluster.</param>
    public IEnumerable<Danger> DangersOf(ClaimSource before, ClaimSource after, bool isDoubtful)
    {
        var risk = pruning.RiskTo(before.Placed, after.Placed);
        if ((risk is null && !isDoubtful) || !old.IsOurs(before) || before.Parentage is not null)
        {
            return [];
        }

        var losses = removals.Deletion(before, collapse: null)?.Dangers ?? [];
        return risk is null ? [OfNewPlace(before, after, losses)] : OfNewOwner(risk, losses);
    }

    private static IEnumerable<Danger> OfNewOwner(string risk, IReadOnlyList<Danger> losses)
    {
        var remedy = risk.Contains("prune", StringComparison.Ordinal) ? "; first merge a change that stops the pruning" : "";
        return losses.Count == 0
            ? [new Danger(DangerKind.Warning, $"{risk}. Its Secret is gone until it is made anew")]
            : losses.Select(loss => loss with { Text = $"{risk}, which {loss.Text}{remedy}" });
    }

    private Danger OfNewPlace(ClaimSource before, ClaimSource after, IReadOnlyList<Danger> losses)
    {
        var doubt = $"left {before.Placement.Place} for {after.Placement.Place}. If those are two clusters";
        if (losses is [var loss, ..] && MayBeTwoClusters(before.Placement, after.Placement) && !IsKeptByOwnMark(before))
        {
            uncheckedChanges.Add(new Unchecked(after.Document.Location, $"{after} {doubt}, that {loss.Text}"));
        }

        return new Danger(DangerKind.Warning, $"{doubt}, it is deleted in one and made anew in the other");
    }

    // Plain files are moved all the time, so there it takes some sign that folders stand for clusters.
    private bool MayBeTwoClusters(Placement before, Placement after) =>
        before.Kind != PlaceKind.Folder
        || Environments.In(before.Place) != Environments.In(after.Place)
        || old.Inventory.HasUnseenDeliverers
        || hasNamesakes.Value;

    private bool IsKeptByOwnMark(ClaimSource source) =>
        pruning.WhyKept(source.Placed with { Placement = source.Placement with { Owner = null } }) is not null;
}
