using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>
/// Replaces each <c>{from: path}</c> and <c>{$cel: expression}</c> in one template with its value, type and all.
/// </summary>
internal sealed class Substitution(Draft draft, Bindings bindings, string? item = null)
{
    private int waits;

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
        JsonArray list => ApplyToItems(list, at, live),
        _ => node?.DeepClone(),
    };

    // A null is left out, so `default: null` makes a field optional.
    private JsonObject ApplyToFields(JsonObject map, string at, ValueView live) => new(map
        .OrderBy(entry => entry.Key, StringComparer.Ordinal)
        .Select(entry => KeyValuePair.Create(entry.Key, ApplyToPart(entry.Value, at, entry.Key, live)))
        .Where(entry => entry.Value is not null));

    private JsonNode? ApplyToPart(JsonNode? part, string at, string name, ValueView live) =>
        part is JsonValue ? part.DeepClone() : Apply(part, $"{at}.{name}", live[name]);

    private JsonNode? ApplyToItems(JsonArray list, string at, ValueView live)
    {
        var (items, liveItems) = (new JsonArray(), live.Items());
        foreach (var (index, entry) in list.Index())
        {
            // Containers, variables and ports are matched by name. Other items go by position, if no item is left out.
            var name = (entry as JsonObject)?["name"] is { } written ? Apply(written, $"{at}[{index}].name", default) : null;
            var counterpart = name switch
            {
                not null => liveItems.FirstOrDefault(candidate => candidate["name"].AsText() == $"{name}"),
                null when liveItems.Count == list.Count => liveItems[index],
                null => default,
            };
            var waitsBefore = waits;
            var value = Apply(entry, $"{at}[{index}]", counterpart);
            if (waits > waitsBefore && !counterpart.Exists)
            {
                // The item lacks a value and has no live one to keep, so the whole list stays as it is.
                return live.ToJsonNode();
            }

            if (value is not null)
            {
                items.Add(value);
            }
        }

        return items;
    }

    private JsonNode? Evaluate(string expression, string at, ValueView live)
    {
        var reading = bindings.Evaluate(expression, at, item);
        if (reading is { Awaited: null, Value: { } value })
        {
            var given = NeedsEncoding(expression, at) ? Encoded(value) : value;
            RestoreKeys(given, reading.LostKeys, live);
            return given;
        }

        if (reading.Awaited is null)
        {
            return reading.IsDoubtful ? live.ToJsonNode() : null;
        }

        if (draft.IsForecast)
        {
            return Forecast.PlaceholderFor(expression);
        }

        waits++;
        Awaited ??= reading.Awaited;
        return live.ToJsonNode();
    }

    private static void RestoreKeys(JsonNode? value, IReadOnlyList<string> keys, ValueView live)
    {
        if (keys.Count == 0 || value is not JsonObject map)
        {
            return;
        }

        foreach (var (name, inner) in map)
        {
            RestoreKeys(inner, keys, live[name]);
        }

        foreach (var key in keys.Where(key => live[key].Exists))
        {
            map.TryAdd(key, live[key].ToJsonNode());
        }
    }

    // Secrets are read as text, and a Secret's data is base64. InputRules lets only a Secret read them into data.
    private static bool NeedsEncoding(string expression, string at) => at.Contains("].base.data.", StringComparison.Ordinal)
        && CelExpression.Of(expression).Reads.Any(read => read.Root == "secrets")
        && !expression.Contains("base64.encode", StringComparison.Ordinal);

    private static JsonNode Encoded(JsonNode? value) => value is JsonObject map
        ? new JsonObject(map.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)Encoded(entry.Value))))
        : SecretData.Encode($"{value}");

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
