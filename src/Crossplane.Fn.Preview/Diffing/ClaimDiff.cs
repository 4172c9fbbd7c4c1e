using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>Renders the new claims against the old render, so that the function's own guards judge each change.</summary>
public static class ClaimDiff
{
    private static readonly Dictionary<string, Resource> Nothing = [];

    /// <param name="old">The old claims that could be rendered.</param>
    /// <param name="now">The new ones, rendered as if nothing existed.</param>
    /// <param name="remaining">The identity of every new claim, also of those that could not be rendered.</param>
    /// <param name="problems">Gets the refused changes.</param>
    public static List<ClaimChange> Between(
        IReadOnlyList<Rendered> old,
        IReadOnlyList<Rendered> now,
        ILookup<string, ClaimSource> remaining,
        List<Problem> problems)
    {
        var before = old.ToLookup(rendered => rendered.Source.Claim.Identity);
        var after = now.ToLookup(rendered => rendered.Source.Claim.Identity);
        var (oldSiblings, newSiblings) = (Siblings(old), Siblings(now));
        var changes = new List<ClaimChange>();
        foreach (var identity in before.Concat(after).Select(group => group.Key).Distinct().Order(StringComparer.Ordinal))
        {
            var unmatched = before[identity].ToList();
            foreach (var (rendered, earlier) in Pair(after[identity], unmatched))
            {
                if (earlier is null)
                {
                    changes.Add(Creation(rendered, newSiblings));
                }
                else if (!IsUnchanged(earlier, rendered))
                {
                    changes.Add(Change(Simulation.Settle(earlier, oldSiblings), rendered, newSiblings, problems));
                }
            }

            var deleted = unmatched.Skip(remaining[identity].Count() - after[identity].Count());
            changes.AddRange(deleted.Select(rendered => Deletion(Simulation.Settle(rendered, oldSiblings))));
        }

        return changes.FindAll(change => change.Fields.Count + change.Resources.Count + change.Refusals.Count > 0);
    }

    // The function is pure, so the same request needs no second look. One that reads other claims may get another answer.
    private static bool IsUnchanged(Rendered before, Rendered now) =>
        !before.HasRequirements
        && JsonNode.DeepEquals(before.Source.Spec, now.Source.Spec)
        && before.Composite.Body.IsSameAs(now.Composite.Body)
        && before.Reconcile.Steps.Count == now.Reconcile.Steps.Count
        && before.Reconcile.Steps.Zip(now.Reconcile.Steps).All(steps => steps.First.WireInput.IsSameAs(steps.Second.WireInput));

    private static ObservedObjects Siblings(IReadOnlyList<Rendered> all) =>
        all.Any(rendered => rendered.HasRequirements)
            ? ObservedObjects.Empty.With(all.Select(rendered => rendered.Composite))
            : ObservedObjects.Empty;

    // One name can stand in the folders of several clusters. Those whose paths end most alike belong together.
    private static List<(Rendered Now, Rendered? Before)> Pair(IEnumerable<Rendered> now, List<Rendered> unmatched)
    {
        var pairs = new List<(Rendered, Rendered?)>();
        foreach (var rendered in now.OrderByDescending(rendered => unmatched.Max(old => (int?)Likeness(old, rendered))).ToList())
        {
            var earlier = unmatched.MaxBy(old => Likeness(old, rendered));
            unmatched.RemoveAll(old => old == earlier);
            pairs.Add((rendered, earlier));
        }

        return pairs;
    }

    private static int Likeness(Rendered one, Rendered other) => one.Source.Document.Location.File.Reverse()
        .Zip(other.Source.Document.Location.File.Reverse())
        .TakeWhile(characters => characters.First == characters.Second)
        .Count();

    private static ClaimChange Creation(Rendered rendered, ObservedObjects existing) => new(
        ChangeKind.Created,
        $"{rendered.Source}",
        FieldDiff.Between(null, rendered.Source.Spec, "spec"),
        ResourceDiff.Between(Nothing, Simulation.Settle(rendered, existing).Resources),
        [.. rendered.Problems.Select(problem => problem.Text)]);

    private static ClaimChange Deletion(Rendered rendered) =>
        new(ChangeKind.Deleted, $"{rendered.Source}", [], ResourceDiff.Between(rendered.Resources, Nothing), []);

    private static ClaimChange Change(Rendered before, Rendered fresh, ObservedObjects existing, List<Problem> problems)
    {
        var edited = Renderer.Render(fresh.Reconcile with { Observed = Simulation.Applied(before) }, existing);
        problems.AddRange(edited.Problems);
        return new ClaimChange(
            ChangeKind.Changed,
            $"{fresh.Source}",
            FieldDiff.Between(before.Source.Spec, fresh.Source.Spec, "spec"),
            edited.IsFatal ? [] : ResourceDiff.Between(before.Resources, Simulation.Settle(edited, existing).Resources),
            [.. edited.Problems.Select(problem => problem.Text)]);
    }
}
