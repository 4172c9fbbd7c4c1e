using Crossplane.Fn.Compose;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Does in this process what Crossplane does with a claim: it runs each step until its requirements are met.</summary>
internal static class Renderer
{
    private const int MaxCallsPerStep = 6;

    public static Rendered Render(Reconcile reconcile, Func<ResourceSelector, IReadOnlyList<Resource>> select)
    {
        var responses = new List<FunctionResponse>();
        var problems = new List<Problem>();
        var composite = reconcile.Source.ToComposite(reconcile.Existing);
        var request = new FunctionRequest { Composite = composite, Observed = reconcile.Observed };
        foreach (var step in reconcile.Pipeline.Steps)
        {
            var (response, refusals) = RunStep(request with { Input = step.WireInput }, select);
            responses.Add(response);
            var claim = reconcile.Source.Document;
            problems.AddRange(refusals.Select(refusal => step.Locate(refusal, claim))
                .Where(fault => !claim.IsUnknown(fault.Field) && step.Source?.IsUnknown(fault.Field) != true));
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

    private static Verdict RunStep(FunctionRequest request, Func<ResourceSelector, IReadOnlyList<Resource>> select)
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
                Required = wanted.ToDictionary(requirement => requirement.Key, requirement => select(requirement.Value)),
            };
        }
    }
}

/// <summary>One reconcile of one claim.</summary>
/// <param name="Source">The claim.</param>
/// <param name="Pipeline">What composes it.</param>
/// <param name="Existing">Its XR, if there is one already.</param>
/// <param name="Observed">Its composed resources by key.</param>
public sealed record Reconcile(
    ClaimSource Source,
    Pipeline Pipeline,
    Resource? Existing,
    IReadOnlyDictionary<string, Resource> Observed);
