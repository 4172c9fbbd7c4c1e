using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>What an expression gave, in the terms of a Composition.</summary>
/// <param name="Value">Null for nothing.</param>
/// <param name="Awaited">The path that is not there yet, or no longer.</param>
/// <param name="IsDoubtful">True if it has a value, but only because it found something of the cluster's absent.</param>
internal sealed record Reading(JsonNode? Value, string? Awaited = null, bool IsDoubtful = false)
{
    /// <summary>The keys that it has left out of a map for that reason.</summary>
    public IReadOnlyList<string> LostKeys { get; init; } = [];

    public bool IsTrue => Value?.GetValueKind() == JsonValueKind.True;
}

/// <summary>The variables of a Resources input, and the evaluation of its expressions with them.</summary>
internal sealed class Bindings(Draft draft, List<ResourceTemplate> templates)
{
    private readonly Budget budget = new();
    private readonly Dictionary<string, object?> known = [];

    public Instances Instances => field ??= new Instances(draft, this, templates);

    /// <summary>The XR of a claim has a random name and no namespace, and the author means the claim's.</summary>
    private Dictionary<string, object?> Metadata => draft.Request.Composite.Metadata.Fields()
        .Where(entry => entry.Key is not ("name" or "namespace"))
        .Select(entry => (entry.Key, Value: CelValues.Of(entry.Value)))
        .Concat([(Key: "name", Value: draft.Claim.Name), (Key: "namespace", Value: draft.HomeNamespace)])
        .Where(entry => entry.Value is not null)
        .ToDictionary();

    /// <summary>
    /// An expression that fails for another reason than waiting is refused, which changes nothing in the cluster.
    /// </summary>
    public Reading Evaluate(string text, string at, string? item)
    {
        var expression = CelExpression.Of(text);
        if (expression.Reads.FirstOrDefault(IsOfUnfinishedGroup) is { } group)
        {
            return new Reading(null, $"all of {group}");
        }

        var result = expression.Evaluate(name => name == "item" ? item : Variable(name), budget);
        var readsCluster = expression.Reads.Any(read => IsOfCluster(read.Root));
        bool MayCome(string root) => IsOfCluster(root) || (root.Length == 0 && readsCluster);
        switch (result.Setback)
        {
            case null:
                var absences = result.Absences.Where(absence => MayCome(absence.Root)).ToList();
                return new Reading(result.Value, IsDoubtful: absences.Count > 0)
                {
                    LostKeys = [.. absences.Select(absence => absence.Key).OfType<string>()],
                };
            case { MissingIn: { } root } missing when MayCome(root):
                return new Reading(null, missing.Text);
            case { MissingIn: "spec" or "metadata" } unset:
                draft.Refuse(unset.Text, $"is not set, and the Composition needs it for {at}; set it, or have it read with ?");
                return new Reading(null);
            case var setback:
                Refuse(text, at, $"{setback}");
                return new Reading(null);
        }
    }

    public Reading EvaluateCondition(string text, string at, string? item)
    {
        var reading = Evaluate(text, at, item);
        if (reading.Value?.GetValueKind() is not (null or JsonValueKind.True or JsonValueKind.False))
        {
            Refuse(text, at, $"{text} must be true or false");
        }

        return reading;
    }

    /// <summary>
    /// Blames the first field of the claim that the expression reads. One that reads nothing is wrong by itself.
    /// </summary>
    public void Refuse(string expression, string at, string message)
    {
        var reads = CelExpression.Of(expression).Reads;
        if (reads.Count == 0)
        {
            draft.Refuse(at, message);
            return;
        }

        var field = reads.FirstOrDefault(read => read.Root is "spec" or "metadata")?.ToString() ?? "spec";
        draft.Refuse(field, $"{message} (in the Composition's {at})");
    }

    // Those of a forEach that are not observed would just be absent from it, and make whatever is derived from it shorter.
    private bool IsOfUnfinishedGroup(PathRead read) => read.Steps is ["resources" or "secrets", var name]
        && templates.Find(template => template.Name == name) is { ForEach: not null } group
        && Instances.Of(group).Exists(item => draft.Observed(group.KeyOf(item)) is null);

    private static bool IsOfCluster(string root) => root is "resources" or "secrets" or "status";

    // A Secret's content would otherwise be a way around the rule for secrets. Its annotations can hold a copy.
    private static object Visible(Resource observed)
    {
        if (!(KubernetesObject.Asked(observed) ?? observed).IsSecret())
        {
            return observed.Body;
        }

        var names = new Dictionary<string, object?> { ["name"] = observed.Name, ["namespace"] = observed.Namespace };
        var status = default(ValueView).With("conditions", observed.Status["conditions"]);
        return new Dictionary<string, object?> { ["metadata"] = names, ["status"] = status };
    }

    private static Dictionary<string, object?> DetailsOf(Resource observed)
    {
        var details = observed.IsSecret() ? SecretData.Of(observed) : SecretData.OfConnection(observed);
        return details.ToDictionary(entry => entry.Key, entry => (object?)entry.Value);
    }

    private object? Variable(string name) => known.TryGetValue(name, out var value) ? value : known[name] = ValueOf(name);

    private object? ValueOf(string name) => name switch
    {
        "spec" or "status" => draft.Request.Composite.Body[name],
        "metadata" => Metadata,
        "resources" => ByName(Visible),
        "secrets" => ByName(DetailsOf),
        _ => null,
    };

    // The resources of a forEach stand under their items.
    private Dictionary<string, object?> ByName(Func<Resource, object> view)
    {
        var byName = new Dictionary<string, object?>();
        foreach (var template in templates)
        {
            if (template.ForEach is not null)
            {
                byName[template.Name] = draft.Request.Observed.Where(observed => template.ItemOf(observed.Key) is not null)
                    .ToDictionary(observed => template.ItemOf(observed.Key)!, observed => (object?)view(observed.Value));
            }
            else if (draft.Observed(template.Name) is { } observed)
            {
                byName[template.Name] = view(observed);
            }
        }

        return byName;
    }
}
