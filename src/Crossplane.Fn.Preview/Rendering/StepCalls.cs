using Crossplane.Fn.Compose;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Calls a step's function again and again, as Crossplane does, until it asks for nothing new.</summary>
internal static class StepCalls
{
    private const int MostCalls = 6;

    public static Verdict UntilAnswered(
        FunctionRequest first, Func<FunctionRequest, Verdict> function, Func<ResourceSelector, IReadOnlyList<Resource>> select)
    {
        var request = first;
        var answered = "";
        for (var call = 1; call <= MostCalls; call++)
        {
            var verdict = function(request);
            var response = verdict.Response;
            var asked = Describe(response.Requirements) + string.Concat(response.SchemaRequirements);
            if (response.IsFatal || asked == answered)
            {
                return verdict;
            }

            var required = first.Required.ToDictionary();
            foreach (var (key, selector) in response.Requirements)
            {
                required[key] = select(selector);
            }

            answered = asked;
            request = first with
            {
                Context = response.Context,
                Required = required,
                RequiredSchemas = first.RequiredSchemas.Keys.Union(response.SchemaRequirements.Keys)
                    .ToDictionary(key => key, _ => default(ValueView)),
            };
        }

        var message = $"its requirements still change after {MostCalls} calls";
        var failure = first.Respond().Fail("Synced", "ReconcileError", message);
        return new Verdict(failure, [new Refusal(RefusalKind.Invalid, "", message)]);
    }

    private static string Describe(IReadOnlyDictionary<string, ResourceSelector> requirements) => string.Join(
        '\n',
        from requirement in requirements
        let selector = requirement.Value
        let labels = selector.Labels?.Select(label => $"{label}").Order(StringComparer.Ordinal) ?? Enumerable.Empty<string>()
        select (requirement.Key, selector.ApiVersion, selector.Kind, selector.Namespace, selector.Name, string.Concat(labels)));
}
