using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;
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
        var oldPipelines = new Pipelines(oldWorkspace, oldProblems, volunteersBlueprints: false);
        var oldRenders = new Renders(oldWorkspace, oldPipelines, existing: null);
        var workspace = Workspace.Of(after, destination, problems);

        // A claim that cannot be read would look deleted.
        var isReadable = !problems.HasErrors();
        var renders = Validator.Check(workspace, dynadotLayout, problems);
        List<ClaimChange> changes = [];
        List<Unchecked> uncheckedChanges = [];
        if (isReadable)
        {
            var comparison = new Comparison(
                new Revision(before, oldWorkspace, oldRenders, oldProblems.HasErrors()),
                new Revision(after, workspace, renders, problems.HasErrors()),
                problems);
            (changes, uncheckedChanges) = comparison.Run();

            // After the comparison, which may build Namespaces and so find more that cannot be evaluated.
            uncheckedChanges.AddRange(UncheckedFiles.Between(before, after));
        }

        var familiar = oldProblems.Select(problem => IdentityOf(problem, oldFiles)).ToHashSet();
        var reported = problems.Where(problem => !problem.IsWarning || !familiar.Contains(IdentityOf(problem, newFiles)));
        return new Plan(changes, [.. InOrder(uncheckedChanges)], [.. Problem.InOrder(reported)], isReadable);
    }

    // A warning is the same one even if its line has moved.
    private static (string, string) IdentityOf(Problem problem, Scan scan) => (scan.KeyOf(problem.Location), problem.Text);

    private static IEnumerable<Unchecked> InOrder(List<Unchecked> parts) => parts
        .Distinct()
        .OrderBy(part => part.Location.File, StringComparer.Ordinal)
        .ThenBy(part => part.Location.Line);
}
