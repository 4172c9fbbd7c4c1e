using System.Text.Json.Nodes;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>The platform's additions to a spec, as a JSON merge patch: objects merge, null removes, the rest replaces.</summary>
internal static class SpecPatch
{
    public static ValueView Apply(ValueView spec, JsonObject? patch) =>
        patch is { Count: > 0 } ? ValueView.From(Merge(spec.ToJsonNode(), patch)) : spec;

    /// <summary>Whether the patch sets a field such as <c>storage.size</c>, or replaces something that holds it.</summary>
    public static bool Reaches(JsonNode? patch, string path)
    {
        foreach (var name in path.Split('.'))
        {
            if (patch is not JsonObject map)
            {
                return true;
            }

            if (!map.TryGetPropertyValue(name, out patch))
            {
                return false;
            }
        }

        return true;
    }

    private static JsonObject Merge(JsonNode? target, JsonObject patch)
    {
        var merged = target?.DeepClone() as JsonObject ?? [];
        foreach (var (name, value) in patch)
        {
            if (value is null)
            {
                merged.Remove(name);
            }
            else
            {
                merged[name] = value is JsonObject part ? Merge(merged[name], part) : value.DeepClone();
            }
        }

        return merged;
    }
}
