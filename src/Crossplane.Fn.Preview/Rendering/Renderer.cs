using Crossplane.Fn.Compose;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Does in this process what Crossplane does with a claim: it runs each step until its requirements are met.</summary>
internal static class Renderer
{
    public static Rendered Render(Reconcile reconcile, Func<ResourceSelector, IReadOnlyList<Resource>> select)
    {
        Verdict Compose(FunctionRequest next) =>
            reconcile.IsForecast ? ComposeFunction.Foresee(next) : ComposeFunction.Compose(next);

        var responses = new List<FunctionResponse>();
        var problems = new List<Problem>();
        var claim = reconcile.Source.Document;
        IReadOnlyList<Remark> remarks = [];
        var composite = reconcile.Source.ToComposite(reconcile.Existing);
        var request = new FunctionRequest { Composite = composite, Observed = reconcile.Observed };
        foreach (var step in reconcile.Pipeline.Steps)
        {
            var withInput = request with { Input = step.WireInput };
            var verdict = step.Outside is { } outside
                ? new Verdict(outside.Run(withInput, claim, select, problems), [])
                : StepCalls.UntilAnswered(withInput, Compose, select);
            var response = verdict.Response;
            responses.Add(response);
            problems.AddRange(RefusalsIn(verdict, step, claim));

            // What one step does not read, another may.
            remarks = reconcile.Pipeline is { Steps.Count: 1, Composition.OtherSteps.Count: 0 } ? verdict.Remarks : [];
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

        if (responses is [.., { IsFatal: false } last] && reconcile.Pipeline.Steps.Any(step => step.Outside is not null))
        {
            problems.AddRange(UntypedResourcesIn(last, claim));
        }

        return new Rendered(reconcile, composite, responses, problems)
        {
            Remarks = [.. remarks.Select(remark => claim.Warning(remark.Field, remark.Message))],
        };
    }

    // Where a variable is unknown, only its stand-in may have been refused.
    private static IEnumerable<Problem> RefusalsIn(Verdict verdict, Step step, Document claim) => verdict.Refusals
        .Select(refusal => step.Locate(refusal, claim))
        .Where(fault => !claim.IsUnknown(fault.Field) && step.Source?.IsUnknown(fault.Field) != true);

    private static IEnumerable<Problem> UntypedResourcesIn(FunctionResponse response, Document claim) =>
        from composed in response.Resources
        where composed.Value is { ApiVersion: "" } or { Kind: "" }
        select claim.Error("", $"the resource '{composed.Key}' has no apiVersion or no kind, so Crossplane refuses it");
}
