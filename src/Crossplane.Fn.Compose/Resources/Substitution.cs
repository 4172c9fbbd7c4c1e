using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Replaces each <c>{from: path}</c> in a template with that field of the claim, keeping its type.</summary>
internal sealed class Substitution(Draft draft)
{
    public JsonNode? Apply(JsonNode? node, string at) => node switch
    {
        JsonObject { Count: 1 } map when map.TryGetPropertyValue("$literal", out var literal) => literal?.DeepClone(),
        JsonObject map when FieldPath.ReferenceIn(map) is { } path => Resolve(map, path, at),
        JsonObject map => ApplyToFields(map, at),
        JsonArray list => new JsonArray([.. list.Select((item, index) => Apply(item, $"{at}[{index}]")).OfType<JsonNode>()]),
        _ => node?.DeepClone(),
    };

    // A null is left out, so `default: null` makes a field optional.
    private JsonObject ApplyToFields(JsonObject map, string at) => new(map
        .OrderBy(entry => entry.Key, StringComparer.Ordinal)
        .Select(entry => KeyValuePair.Create(entry.Key, Apply(entry.Value, $"{at}.{entry.Key}")))
        .Where(entry => entry.Value is not null));

    private JsonNode? Resolve(JsonObject reference, string path, string at)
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

        return Apply(fallback, $"{at}.default");
    }

    // The XR of a claim has a random name and no namespace, and the author means the claim's.
    private JsonNode? Find(IReadOnlyList<string> steps) => steps switch
    {
        ["metadata", "name"] => draft.Claim.Name,
        ["metadata", "namespace"] => draft.Claim.Namespace,
        _ => FieldPath.Follow(steps, draft.Request.Composite.Body).ToJsonNode(),
    };
}
