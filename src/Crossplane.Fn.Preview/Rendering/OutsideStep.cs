using System.Text.Json.Nodes;
using Crossplane.Fn.Compose;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>A function that runs in another process.</summary>
public delegate FunctionResponse OutsideFunction(FunctionRequest request);

/// <summary>A step whose function runs in another process, with what Crossplane would give it besides its input.</summary>
/// <param name="function">Calls it.</param>
/// <param name="composition">The document that holds the step.</param>
/// <param name="path">Where in it the step is.</param>
/// <param name="step">The step as it is written.</param>
internal sealed class OutsideStep(OutsideFunction function, Document composition, string path, JsonNode? step)
{
    // Schemas come from an API server.
    private static readonly HashSet<Capability> Capabilities =
        [Capability.Capabilities, Capability.RequiredResources, Capability.Credentials, Capability.Conditions];

    private string Name => step.Field("step").AsText() ?? "";

    public FunctionResponse Run(
        FunctionRequest request, Document claim, Func<ResourceSelector, IReadOnlyList<Resource>> select, List<Problem> problems)
    {
        // Crossplane does not search the namespaces for a name.
        IReadOnlyList<Resource> Fetch(ResourceSelector selector) => selector is { Name: not null, Namespace: null }
            ? [.. select(selector).Where(found => found.Namespace is null)]
            : select(selector);

        var prepared = request with
        {
            Capabilities = Capabilities,
            Credentials = CredentialsOf(select, problems),
            Required = step.At("requirements", "requiredResources").Items()
                .DistinctBy(NameOf)
                .ToDictionary(NameOf, requirement => Fetch(SelectorOf(requirement))),
            RequiredSchemas = step.At("requirements", "requiredSchemas").Items()
                .DistinctBy(NameOf)
                .ToDictionary(NameOf, _ => default(ValueView)),
        };
        var response = StepCalls.UntilAnswered(prepared, next => new Verdict(function(next), []), Fetch).Response;
        if (prepared.RequiredSchemas.Count + response.SchemaRequirements.Count > 0)
        {
            problems.Add(composition.Warning(path, "asks for schemas, which only a cluster has, and runs without them"));
        }

        foreach (var result in response.Results.Where(result => result.Severity != Severity.Normal))
        {
            var message = ForeignMessage.Relay(result.Message);
            problems.Add(result.Severity == Severity.Fatal
                ? claim.Error("", $"step '{Name}' fails: {message}")
                : claim.Warning("", $"step '{Name}' warns: {message}"));
        }

        return response;
    }

    private static string NameOf(JsonNode? requirement) => requirement.Field("requirementName").AsText() ?? "";

    private static ResourceSelector SelectorOf(JsonNode? requirement)
    {
        var (apiVersion, kind) = (requirement.Field("apiVersion").AsText() ?? "", requirement.Field("kind").AsText() ?? "");
        var inNamespace = requirement.Field("namespace").AsText();
        var labels = requirement.Field("matchLabels").Fields().ToDictionary(label => label.Key, label => $"{label.Value}");
        return requirement.Field("name").AsText() is { } name
            ? ResourceSelector.ByName(apiVersion, kind, name, inNamespace)
            : ResourceSelector.ByLabels(apiVersion, kind, labels, inNamespace);
    }

    private Dictionary<string, IReadOnlyDictionary<string, ReadOnlyMemory<byte>>> CredentialsOf(
        Func<ResourceSelector, IReadOnlyList<Resource>> select, List<Problem> problems)
    {
        var credentials = new Dictionary<string, IReadOnlyDictionary<string, ReadOnlyMemory<byte>>>();
        foreach (var (index, entry) in step.Field("credentials").Items().Index())
        {
            if (entry.At("secretRef", "name").AsText() is not { } name)
            {
                continue;
            }

            var inNamespace = entry.At("secretRef", "namespace").AsText();
            if (select(ResourceSelector.ByName("v1", "Secret", name, inNamespace)) is [.., var secret])
            {
                credentials[entry.Field("name").AsText() ?? ""] = ObservedObjects.DataOf(secret);
            }
            else
            {
                var message = $"the step runs without these credentials; give the Secret {inNamespace}/{name} with --observed";
                problems.Add(composition.Warning($"{path}.credentials[{index}]", message));
            }
        }

        return credentials;
    }
}
