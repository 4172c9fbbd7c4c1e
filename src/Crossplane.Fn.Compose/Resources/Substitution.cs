using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Replaces each <c>{from: path}</c> and <c>{$cel: expression}</c> in one template with its value, type and all.</summary>
internal sealed class Substitution(Draft draft, Bindings bindings, string? item = null)
{
    /// <summary>The first value that was not there.</summary>
    public string? Awaited { get; private set; }

    /// <param name="node">A part of the template.</param>
    /// <param name="at">Where it is in the input.</param>
    /// <param name="live">The same part of what exists. It stands in for a value that has gone missing.</param>
    public JsonNode? Apply(JsonNode? node, string at, ValueView live) => node switch
    {
        JsonObject { Count: 1 } map when map.TryGetPropertyValue(Use.LiteralKey, out var literal) => literal?.DeepClone(),
        JsonObject map when map[Use.CelKey] is { } expression => Evaluate($"{expression}", $"{at}.{Use.CelKey}", live),
        JsonObject map when FieldPath.ReferenceIn(map) is { } path => Resolve(map, path, at, live),
        JsonObject map => ApplyToFields(map, at, live),
        JsonArray list => ApplyToItems(list, at, live.Items()),
        _ => node?.DeepClone(),
    };

    // A null is left out, so `default: null` makes a field optional.
    private JsonObject ApplyToFields(JsonObject map, string at, ValueView live) => new(map
        .OrderBy(entry => entry.Key, StringComparer.Ordinal)
        .Select(entry => KeyValuePair.Create(entry.Key, ApplyToPart(entry.Value, at, entry.Key, live)))
        .Where(entry => entry.Value is not null));

    private JsonNode? ApplyToPart(JsonNode? part, string at, string name, ValueView live) =>
        part is JsonValue ? part.DeepClone() : Apply(part, $"{at}.{name}", live[name]);

    // Containers, variables and ports are known by their names, wherever in the list they now stand.
    private JsonArray ApplyToItems(JsonArray list, string at, IReadOnlyList<ValueView> live)
    {
        ValueView LiveOf(JsonNode? entry, int index) => (entry as JsonObject)?["name"] is JsonValue name
            ? live.FirstOrDefault(candidate => candidate["name"].AsText() == $"{name}")
            : live.ElementAtOrDefault(index);

        return new([.. list.Select((entry, index) => Apply(entry, $"{at}[{index}]", LiveOf(entry, index))).OfType<JsonNode>()]);
    }

    private JsonNode? Evaluate(string expression, string at, ValueView live)
    {
        var reading = bindings.Evaluate(expression, at, item);
        if (reading.Awaited is null)
        {
            return reading is { Value: null, IsDoubtful: true } ? live.ToJsonNode() : reading.Value;
        }

        if (draft.IsForecast)
        {
            return Forecast.PlaceholderFor(expression);
        }

        Awaited ??= reading.Awaited;
        return live.ToJsonNode();
    }

    private JsonNode? Resolve(JsonObject reference, string path, string at, ValueView live)
    {
        if (FieldPath.Parse(path) is not { } steps)
        {
            draft.Refuse(
                $"{at}.from",
                $"'{path}' is not a path such as spec.region, spec.regions[0] or metadata.labels[a.example/b]");
            return null;
        }

        if (Find(steps) is { } value)
        {
            return value;
        }

        if (!reference.TryGetPropertyValue("default", out var fallback))
        {
            draft.Refuse(path, $"is not set, and the Composition needs it for {at}; set it, or give that reference a default");
        }

        return Apply(fallback, $"{at}.default", live);
    }

    // The XR of a claim has a random name and no namespace, and the author means the claim's.
    private JsonNode? Find(IReadOnlyList<string> steps) => steps switch
    {
        ["metadata", "name"] => draft.Claim.Name,
        ["metadata", "namespace"] => draft.HomeNamespace,
        _ => FieldPath.Follow(steps, draft.Request.Composite.Body).ToJsonNode(),
    };
}
