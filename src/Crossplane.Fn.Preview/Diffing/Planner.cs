using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Repositories;
using Crossplane.Fn.Preview.Validation;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>From two revisions of a repository to what the change between them would do.</summary>
public static class Planner
{
    public static Plan Between(Scan oldFiles, Scan newFiles, Destination destination, RecordLayout? dynadotLayout)
    {
        var (before, after) = Inventory.OfChange(oldFiles, newFiles);
        var (oldProblems, problems) = (new List<Problem>(), new List<Problem>());
        var oldWorkspace = Workspace.Of(before, destination, oldProblems);
        var oldRenders = new Renders(oldWorkspace, new Pipelines(oldWorkspace, oldProblems, volunteersBlueprints: false), ObservedObjects.Empty);
        var workspace = Workspace.Of(after, destination, problems);

        // A claim that cannot be read would look deleted.
        var isReadable = !problems.HasErrors();
        var renders = Validator.Check(workspace, dynadotLayout, problems);
        List<ClaimChange> changes = [];
        List<Unchecked> omitted = [];
        if (isReadable)
        {
            var comparison = new Comparison(
                new Revision(before, oldWorkspace, oldRenders, oldProblems.HasErrors()),
                new Revision(after, workspace, renders, problems.HasErrors()),
                problems);
            changes = comparison.Changes();
            omitted = [.. comparison.Unchecked, .. Omitted(before, after), .. Unreadable(before, after), .. Submodules(oldFiles)];
        }

        var familiar = oldProblems.Select(problem => Essence(problem, oldFiles)).ToHashSet();
        return new Plan(
            changes,
            [.. omitted.DistinctBy(part => (part.Location, part.Reason)).OrderBy(part => part.Location.File, StringComparer.Ordinal).ThenBy(part => part.Location.Line)],
            [.. Problem.InOrder(problems.Where(problem => !problem.IsWarning || !familiar.Contains(Essence(problem, newFiles))))],
            isReadable);
    }

    private static (string, string) Essence(Problem problem, Scan scan) => (scan.KeyOf(problem.Location), problem.Text);

    private static IEnumerable<Unchecked> Omitted(Inventory before, Inventory after)
    {
        var (old, now) = (before.Unevaluated.ToLookup(part => part.Key), after.Unevaluated.ToLookup(part => part.Key));
        static IEnumerable<string> Fingerprints(IEnumerable<Unevaluated> parts) => parts.Select(part => part.Fingerprint).Order(StringComparer.Ordinal);

        var changed = now.Where(parts => old.Contains(parts.Key) ? !Fingerprints(parts).SequenceEqual(Fingerprints(old[parts.Key])) : parts.First().MattersWhenAdded)
            .Select(parts => parts.FirstOrDefault(part => !old[parts.Key].Any(other => other.Fingerprint == part.Fingerprint)) ?? parts.First())
            .ToList();
        var files = changed.Select(part => after.Scan.KeyOf(part.Location)).ToHashSet();
        var removed = old.Where(parts => !now.Contains(parts.Key)).Select(parts => parts.First())
            .Where(part => part.MattersWhenRemoved && !files.Contains(before.Scan.KeyOf(part.Location)));
        return changed.Concat(removed).Select(part => new Unchecked(part.Location, part.Reason));
    }

    // The cluster still has what such a file said before it broke. If the file is mended, its claims show as new.
    private static IEnumerable<Unchecked> Unreadable(Inventory before, Inventory after) =>
        from fault in before.Problems
        where !fault.IsWarning && !after.Scan.Checkout.Tree.IsFile(after.Scan.PathOf(before.Scan.KeyOf(fault.Location)))
        select new Unchecked(fault.Location, "it is deleted, and could not be read before");

    private static IEnumerable<Unchecked> Submodules(Scan old) =>
        from path in (old.Checkout.Tree as GitTree)?.UnseenSubmodules ?? []
        where old.Contains(path)
        select new Unchecked(new Location(old.Checkout.NameOf(path)), "this submodule changes, and its earlier commit is not at hand; fetch it");
}
