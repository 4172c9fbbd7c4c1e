using System.Text.Json.Nodes;

namespace Crossplane.Fn.Kubernetes;

internal static class MergePatch
{
    /// <summary>The JSON merge patch (RFC 7386) that turns one object into the other. Empty when they are equal.</summary>
    public static JsonObject Between(JsonObject before, JsonObject after)
    {
        var patch = new JsonObject();
        foreach (var (name, _) in before.Where(property => !after.ContainsKey(property.Key)))
        {
            patch[name] = null;
        }

        foreach (var (name, value) in after.Where(property => !JsonNode.DeepEquals(property.Value, before[property.Key])))
        {
            patch[name] = before[name] is JsonObject old && value is JsonObject changed
                ? Between(old, changed)
                : value?.DeepClone();
        }

        return patch;
    }
}
