using System.Text.Json.Nodes;
using Crossplane.Fn.Compose;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Validation;

/// <summary>Everything that can be found wrong with a set of files without a cluster.</summary>
public static class Validator
{
    private static readonly Resource EmptyClaim = Resource.From(new JsonObject
    {
        ["apiVersion"] = Api.Version,
        ["kind"] = $"X{Api.PostgresDatabase}",
        ["spec"] = new JsonObject { ["claimRef"] = new JsonObject { ["name"] = "any", ["namespace"] = "any" } },
    });

    public static Renders Check(Workspace workspace, RecordLayout? dynadotLayout, List<Problem> problems)
    {
        var pipelines = new Pipelines(workspace, problems, volunteersBlueprints: false);
        var inPipelines = workspace.Compositions.SelectMany(offer => offer.Item.Steps);
        foreach (var step in inPipelines.Concat(workspace.Settings.Select(offer => offer.Item)))
        {
            if (pipelines.Check(step) && step.Source is { } source)
            {
                problems.AddRange(FaultsOf(step, source));
            }
        }

        problems.AddRange(workspace.Compositions.SelectMany(offer => InputPaths.In(offer.Item, workspace)));
        var renders = new Renders(workspace, pipelines, existing: null);
        renders.All(problems);
        problems.AddRange(ClaimConflicts.Find(renders.Claims, dynadotLayout));
        problems.AddRange(DanglingReferences.Find(workspace));
        return renders;
    }

    // An input is judged by the function's own rules also when no claim uses it yet.
    private static IEnumerable<Problem> FaultsOf(Step step, Document source) => ComposeFunction
        .Compose(new FunctionRequest { Composite = EmptyClaim, Input = step.WireInput })
        .Refusals
        .Where(refusal => refusal.IsAboutInput)
        .Select(refusal => step.Locate(refusal, source))
        .Where(fault => !source.IsUnknown(fault.Field));
}
