using Crossplane.Fn.Compose;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Does in this process what Crossplane does with a claim: it runs each step until its requirements are met.</summary>
public static class Renderer
{
    private const int MaxCallsPerStep = 6;

    /// <summary>Renders every claim that can be. Claims that refer to others are rendered again, once those are known.</summary>
    public static IReadOnlyList<Rendered> RenderAll(
        Workspace workspace,
        Pipelines pipelines,
        ObservedObjects existing,
        ICollection<Problem> problems)
    {
        var all = new List<Rendered>();
        foreach (var source in workspace.Claims)
        {
            if (pipelines.StepsFor(source) is { } steps)
            {
                var observed = existing.ComposedFor(source, isAlone: workspace.Claims.Count == 1);
                all.Add(Render(new Reconcile(source, steps, existing.CompositeOf(source), observed), existing));
            }
        }

        if (all.Exists(rendered => rendered.HasRequirements))
        {
            var withComposites = existing.With(
                all.Where(rendered => rendered.Reconcile.Existing is null).Select(rendered => rendered.Composite));
            all = all.ConvertAll(rendered => rendered.HasRequirements ? Render(rendered.Reconcile, withComposites) : rendered);
        }

        problems.AddRange(all.SelectMany(rendered => rendered.Problems));
        return all;
    }

    public static Rendered Render(Reconcile reconcile, ObservedObjects existing)
    {
        var responses = new List<FunctionResponse>();
        var problems = new List<Problem>();
        var composite = reconcile.Source.ToComposite(reconcile.Existing);
        var request = new FunctionRequest { Composite = composite, Observed = reconcile.Observed };
        foreach (var step in reconcile.Steps)
        {
            var (response, refusals) = RunStep(request with { Input = step.WireInput }, existing);
            responses.Add(response);
            problems.AddRange(refusals.Select(refusal => step.Locate(refusal, reconcile.Source.Document)));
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

        return new Rendered(reconcile, request.Composite, responses, problems);
    }

    private static Verdict RunStep(FunctionRequest request, ObservedObjects existing)
    {
        for (var call = 1; ; call++)
        {
            var verdict = ComposeFunction.Compose(request);
            var wanted = verdict.Response.Requirements;
            if (verdict.Response.IsFatal || call == MaxCallsPerStep || wanted.Keys.All(request.Required.ContainsKey))
            {
                return verdict;
            }

            request = request with
            {
                Context = verdict.Response.Context,
                Required = wanted.ToDictionary(requirement => requirement.Key, requirement => existing.Select(requirement.Value)),
            };
        }
    }
}

/// <summary>One reconcile of one claim.</summary>
/// <param name="Source">The claim.</param>
/// <param name="Steps">Its pipeline.</param>
/// <param name="Existing">Its XR, if there is one already.</param>
/// <param name="Observed">Its composed resources by key.</param>
public sealed record Reconcile(
    ClaimSource Source,
    IReadOnlyList<Step> Steps,
    Resource? Existing,
    IReadOnlyDictionary<string, Resource> Observed);
