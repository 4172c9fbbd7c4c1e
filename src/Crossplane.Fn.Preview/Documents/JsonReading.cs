using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>Reads what users wrote, where any value may be of any type. Nothing here throws.</summary>
public static class JsonReading
{
    public static JsonNode? Field(this JsonNode? node, string name) => (node as JsonObject)?[name];

    public static IEnumerable<KeyValuePair<string, JsonNode?>> Fields(this JsonNode? node) => node as JsonObject ?? [];

    public static IEnumerable<JsonNode?> Items(this JsonNode? node) => node as JsonArray ?? [];

    public static string? AsText(this JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : null;

    public static bool IsTrue(this JsonNode? node) => node?.GetValueKind() == JsonValueKind.True;

    public static double? AsNumber(this JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.Number ? double.Parse(node.ToJsonString(), CultureInfo.InvariantCulture) : null;
}
