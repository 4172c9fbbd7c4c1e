using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>Compares two objects leaf by leaf. A list of plain values counts as one leaf.</summary>
internal static class FieldDiff
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static IReadOnlyList<FieldChange> Between(JsonNode? before, JsonNode? after, string root = "")
    {
        var old = Leaves(before, root, isSecret: false).DistinctBy(leaf => leaf.Path).ToDictionary(leaf => leaf.Path);
        var now = Leaves(after, root, isSecret: false).DistinctBy(leaf => leaf.Path).ToDictionary(leaf => leaf.Path);
        return
        [
            .. old.Keys.Union(now.Keys)
                .Order(StringComparer.Ordinal)
                .Select(path => (Path: path, Before: old.GetValueOrDefault(path), After: now.GetValueOrDefault(path)))
                .Where(pair => pair.Before?.Json != pair.After?.Json)
                .Select(pair => new FieldChange(pair.Path, pair.Before?.Shown, pair.After?.Shown)),
        ];
    }

    private static IEnumerable<Leaf> Leaves(JsonNode? node, string path, bool isSecret) => node switch
    {
        null => [],
        JsonObject { Count: > 0 } map => map.SelectMany(entry => Leaves(
            entry.Value,
            path.Length == 0 ? entry.Key : $"{path}.{entry.Key}",
            isSecret || (map["kind"].AsText() == "Secret" && entry.Key is "data" or "stringData"))),
        JsonArray list when list.Any(item => item is JsonObject or JsonArray) =>
            list.SelectMany((item, index) => Leaves(item, $"{path}[{index}]", isSecret)),
        _ => [new Leaf(path, node.ToJsonString(Readable), isSecret)],
    };

    private sealed record Leaf(string Path, string Json, bool IsSecret)
    {
        public string Shown => IsSecret ? FieldChange.Hidden : Json;
    }
}
