using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>Whether Flux or Argo CD deletes an object of the old revision when it gets the new one.</summary>
internal sealed class Pruning(Inventory old, Inventory now, Matching matching)
{
    private readonly Dictionary<Owner, Owner?> successors = matching
        .Between(old.Owners, now.Owners, owner => owner.Name, owner => owner.Definition)
        .Where(match => match.Old is not null)
        .ToDictionary(match => match.Old!, match => match.Now, (IEqualityComparer<Owner>)ReferenceEqualityComparer.Instance);

    /// <summary>For an object that its owner no longer applies: why it stays in the cluster; null if it is deleted.</summary>
    public string? WhyKept(PlacedObject gone)
    {
        var owner = gone.Placement.Owner;
        var successor = owner is null ? null : successors.GetValueOrDefault(owner);
        var isOwnerDeleted = owner is not null && successor is null && WhyKept(owner.Definition) is null;
        if (Owner.ProtectionOf(gone.Document, owner?.Tool, isCascade: isOwnerDeleted) is { } mark)
        {
            return $"it has {mark}";
        }

        if (owner is null)
        {
            return null;
        }

        if (isOwnerDeleted)
        {
            return owner.Cascades ? null : $"{owner.Name} goes without deleting its objects";
        }

        // An owner that stays behind goes on applying its folder.
        if (successor is null && IsAsBefore(gone))
        {
            return $"{owner.Name} stays in the cluster";
        }

        // The owner may see the new files before it gets its own new spec, so pruning in either spec counts.
        return owner.Prunes || successor?.Prunes == true ? null : $"{owner.Name} does not prune";
    }

    /// <summary>
    /// For an object that stays in the repository: the change of owner in which it may be deleted and made anew. The old
    /// owner spares it only if the new one happens to be first.
    /// </summary>
    public string? RiskTo(PlacedObject before, PlacedObject after)
    {
        if (before.Placement.Owner is not { } owner)
        {
            return null;
        }

        var becomesHook = ArgoApplication.IsMadeAnew(after.Document) && !ArgoApplication.IsMadeAnew(before.Document);
        if (owner.Tool == Owner.ArgoCd && becomesHook)
        {
            return "Argo CD deletes it and makes it anew at each sync, as its annotations ask";
        }

        if (after.Placement.Owner is not { } successor || successor.Name != owner.Name)
        {
            var taker = after.Placement.Owner is { } other ? $"before {other.Name} takes over" : "though nothing takes over";
            return WhyKept(before) is null ? $"{owner.Tool} may prune what {owner.Name} applied, {taker}" : null;
        }

        return owner.Cascades && Owner.ProtectionOf(before.Document, owner.Tool, isCascade: true) is null
            ? RiskTo(owner.Definition, successor.Definition)
            : null;
    }

    private bool IsAsBefore(PlacedObject gone)
    {
        var key = old.Scan.KeyOf(gone.Document.Location);
        string TextIn(Scan scan) => scan.Checkout.Read(scan.PathOf(key)).Content.Text;
        return TextIn(old.Scan) == TextIn(now.Scan);
    }
}
