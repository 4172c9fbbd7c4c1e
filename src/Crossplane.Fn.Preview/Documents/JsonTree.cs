using System.Text.Json.Nodes;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>Walks and layers the nested values of charts and configs.</summary>
public static class JsonTree
{
    public static JsonNode? At(this JsonNode? node, params IEnumerable<string> names) =>
        names.Aggregate(node, (parent, name) => parent.Field(name));

    public static string Join(string path, string name) =>
        path.Length == 0 || name.Length == 0 || name[0] == '[' ? path + name : $"{path}.{name}";

    /// <summary>The value and everything in it that is not null, each with its path, such as <c>env[0].name</c>.</summary>
    public static IEnumerable<(string Path, JsonNode Value)> Walk(this JsonNode? node, string path = "") => node switch
    {
        null => [],
        JsonObject map => map.SelectMany(entry => entry.Value.Walk(Join(path, entry.Key))).Prepend((path, node)),
        JsonArray list => list.SelectMany((item, index) => item.Walk($"{path}[{index}]")).Prepend((path, node)),
        _ => [(path, node)],
    };

    /// <summary>The name of the field that holds this value, or "" for a root and for an item of a list.</summary>
    public static string FieldName(this JsonNode? node) => node?.Parent is JsonObject ? node.GetPropertyName() : "";

    /// <summary>A copy of an object without the fields that are null, also in the objects inside it.</summary>
    public static JsonObject WithoutNulls(JsonNode? node) => Merge(lower: null, node);

    /// <summary>Lays one object over another as Helm does: objects merge, null removes, and anything else replaces.</summary>
    public static JsonObject Merge(JsonNode? lower, JsonNode? upper)
    {
        var merged = lower is JsonObject ? lower.DeepClone().AsObject() : [];
        foreach (var (name, value) in upper.Fields())
        {
            if (value is null)
            {
                merged.Remove(name);
            }
            else
            {
                merged[name] = value is JsonObject ? Merge(merged[name], value) : value.DeepClone();
            }
        }

        return merged;
    }
}
