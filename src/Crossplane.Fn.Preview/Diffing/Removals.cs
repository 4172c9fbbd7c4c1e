using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>What becomes of the claims of the old revision that leave the repository, or lose their Namespace or XRD.</summary>
internal sealed class Removals(
    Revision old, Revision now, ClaimDiff diff, Pruning pruning, Foundations foundations, List<Unchecked> uncheckedChanges)
{
    /// <summary>For a claim that leaves the repository: it is deleted, or left in the cluster.</summary>
    public ClaimChange? Of(ClaimSource source)
    {
        // What becomes of a child is told with its parent.
        if (!old.IsOurs(source) || source.Parentage is not null)
        {
            return null;
        }

        if (source.Placement.Owner?.Upwards().FirstOrDefault(IsOutOfSight) is { } owner)
        {
            var cause = $"{owner.Name} may no longer apply {source}: {now.Inventory.OutOfSight[owner.Key]}";
            uncheckedChanges.Add(new Unchecked(owner.Definition.Document.Location, cause));
            return null;
        }

        var collapse = foundations.Under(source);
        if (collapse is null && pruning.WhyKept(source.Placed) is { } reason)
        {
            return new ClaimChange(ChangeKind.Orphaned, source)
            {
                Summary = $"leaves the repository and is left in place, because {reason}",
            };
        }

        return Deletion(source, collapse);
    }

    /// <summary>Null, and noted as unchecked, for a claim that cannot be composed here.</summary>
    public ClaimChange? Deletion(ClaimSource source, Collapse? collapse)
    {
        if (old.RenderOf(source) is not { } rendered)
        {
            var reason = $"{source} is deleted, and since it cannot be composed here, it is not known what goes with it";
            uncheckedChanges.Add(new Unchecked(source.Document.Location, reason));
            return null;
        }

        var change = diff.Deletion(rendered, collapse);
        return collapse is null ? change : change with { Dangers = Blaming(collapse, change.Dangers) };
    }

    /// <summary>Claims that were not built are not compared, but they too go with their Namespace or XRD.</summary>
    public void NoteUnbuilt()
    {
        var unbuilt = old.Claims.Where(source => source is { Placement.IsUnbuilt: true, Parentage: null });
        foreach (var source in unbuilt.Where(old.IsOurs))
        {
            if (foundations.Under(source) is { } collapse)
            {
                uncheckedChanges.Add(new Unchecked(source.Document.Location, $"{source} was not built, and {collapse}"));
            }
        }
    }

    private bool IsOutOfSight(Owner owner) =>
        now.Inventory.OutOfSight.ContainsKey(owner.Key) && !old.Inventory.OutOfSight.ContainsKey(owner.Key);

    private static List<Danger> Blaming(Collapse collapse, IReadOnlyList<Danger> losses) => losses.Count == 0
        ? [new Danger(DangerKind.Destructive, $"IS DELETED: {collapse}")]
        : [.. losses.Select(loss => loss with { Text = $"{loss.Text}: {collapse}" })];
}
