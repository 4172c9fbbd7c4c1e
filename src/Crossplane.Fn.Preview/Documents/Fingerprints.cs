using System.Text.Json.Nodes;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>A fingerprint is a text that is compared between two revisions, to tell whether something has changed.</summary>
internal static class Fingerprints
{
    public static string Of(IEnumerable<JsonNode?> parts) => string.Join('\n', parts.Select(part => part?.ToJsonString()));

    public static string OfFields(IEnumerable<KeyValuePair<string, JsonNode?>> fields) =>
        string.Join('\n', fields.Select(LineOf));

    /// <summary>The same whatever the order of the fields.</summary>
    public static string OfUnordered(IEnumerable<KeyValuePair<string, JsonNode?>> fields) =>
        string.Join('\n', fields.Select(LineOf).Order());

    private static string LineOf(KeyValuePair<string, JsonNode?> field) => $"{field.Key}: {field.Value?.ToJsonString()}";
}
