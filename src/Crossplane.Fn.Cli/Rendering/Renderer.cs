using Crossplane.Fn.Cli.Documents;
using Crossplane.Fn.Compose;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Cli.Rendering;

/// <summary>Does in this process what Crossplane does with a claim: it runs each step until its requirements are met.</summary>
internal static class Renderer
{
    private const int MaxCallsPerStep = 6;

    /// <summary>Renders every claim that can be. Claims that refer to others are rendered again, once those are known.</summary>
    public static IReadOnlyList<Rendered> RenderAll(
        Workspace workspace,
        Pipelines pipelines,
        Cluster cluster,
        ICollection<Problem> problems)
    {
        var all = new List<Rendered>();
        foreach (var source in workspace.Claims)
        {
            if (pipelines.StepsFor(source) is { } steps)
            {
                var observed = cluster.ComposedFor(source, isAlone: workspace.Claims.Count == 1);
                all.Add(Render(new Job(source, steps, cluster.CompositeOf(source), observed), cluster));
            }
        }

        if (all.Exists(rendered => rendered.HasRequirements))
        {
            var withComposites = cluster.With(
                all.Where(rendered => rendered.Job.Existing is null).Select(rendered => rendered.Composite));
            all = all.ConvertAll(rendered => rendered.HasRequirements ? Render(rendered.Job, withComposites) : rendered);
        }

        problems.AddRange(all.SelectMany(rendered => rendered.Problems));
        return all;
    }

    public static Rendered Render(Job job, Cluster cluster)
    {
        var responses = new List<FunctionResponse>();
        var problems = new List<Problem>();
        var request = new FunctionRequest { Composite = job.Source.ToComposite(job.Existing), Observed = job.Observed };
        foreach (var step in job.Steps)
        {
            var (response, refusals) = RunStep(request with { Input = step.WireInput }, cluster);
            responses.Add(response);
            problems.AddRange(refusals.Select(refusal => step.Locate(refusal, job.Source.Document)));
            if (response.IsFatal)
            {
                break;
            }

            request = request with
            {
                DesiredComposite = response.Composite,
                Desired = response.Resources.AsReadOnly(),
                Context = response.Context,
            };
        }

        return new Rendered(job, request.Composite, responses, problems);
    }

    private static Outcome RunStep(FunctionRequest request, Cluster cluster)
    {
        for (var call = 1; ; call++)
        {
            var outcome = ComposeFunction.Compose(request);
            var wanted = outcome.Response.Requirements;
            if (outcome.Response.IsFatal || call == MaxCallsPerStep || wanted.Keys.All(request.Required.ContainsKey))
            {
                return outcome;
            }

            request = request with
            {
                Context = outcome.Response.Context,
                Required = wanted.ToDictionary(requirement => requirement.Key, requirement => cluster.Select(requirement.Value)),
            };
        }
    }
}

/// <summary>One reconcile of one claim.</summary>
/// <param name="Source">The claim.</param>
/// <param name="Steps">Its pipeline.</param>
/// <param name="Existing">Its XR, if there is one already.</param>
/// <param name="Observed">Its composed resources by key.</param>
internal sealed record Job(
    ClaimSource Source,
    IReadOnlyList<Step> Steps,
    Resource? Existing,
    IReadOnlyDictionary<string, Resource> Observed);
