using Crossplane.Fn.Cli.Documents;
using Crossplane.Fn.Cli.Rendering;

namespace Crossplane.Fn.Cli.Diffing;

/// <summary>Renders the new claims against the old render, so that the function's own guards judge each change.</summary>
internal static class ClaimDiff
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
        var (oldCluster, newCluster) = (Siblings(old), Siblings(now));
        var changes = new List<ClaimChange>();
        foreach (var identity in before.Concat(after).Select(group => group.Key).Distinct().Order(StringComparer.Ordinal))
        {
            var unmatched = before[identity].Select(rendered => Simulation.Settle(rendered, oldCluster)).ToList();
            foreach (var (rendered, earlier) in Pair(after[identity], unmatched))
            {
                changes.Add(earlier is null ? Creation(rendered, newCluster) : Change(earlier, rendered, newCluster, problems));
            }

            changes.AddRange(unmatched.Skip(remaining[identity].Count() - after[identity].Count()).Select(Deletion));
        }

        return changes.FindAll(change => change.Fields.Count + change.Resources.Count + change.Refusals.Count > 0);
    }

    private static Cluster Siblings(IReadOnlyList<Rendered> all) =>
        all.Any(rendered => rendered.HasRequirements)
            ? Cluster.Empty.With(all.Select(rendered => rendered.Composite))
            : Cluster.Empty;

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

    private static ClaimChange Creation(Rendered rendered, Cluster cluster) => new(
        ChangeKind.Created,
        $"{rendered.Source}",
        FieldDiff.Between(null, rendered.Source.Spec, "spec"),
        ResourceDiff.Between(Nothing, Simulation.Settle(rendered, cluster).Resources),
        [.. rendered.Problems.Select(problem => problem.Text)]);

    private static ClaimChange Deletion(Rendered rendered) =>
        new(ChangeKind.Deleted, $"{rendered.Source}", [], ResourceDiff.Between(rendered.Resources, Nothing), []);

    private static ClaimChange Change(Rendered before, Rendered fresh, Cluster cluster, List<Problem> problems)
    {
        var edited = Renderer.Render(fresh.Job with { Observed = Simulation.Applied(before) }, cluster);
        problems.AddRange(edited.Problems);
        return new ClaimChange(
            ChangeKind.Changed,
            $"{fresh.Source}",
            FieldDiff.Between(before.Source.Spec, fresh.Source.Spec, "spec"),
            edited.IsFatal ? [] : ResourceDiff.Between(before.Resources, Simulation.Settle(edited, cluster).Resources),
            [.. edited.Problems.Select(problem => problem.Text)]);
    }
}
