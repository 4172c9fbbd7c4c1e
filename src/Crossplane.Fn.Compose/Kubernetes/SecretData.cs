using System.Buffers.Text;
using System.Text;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>The data of Secrets as text. A Secret has it in base64, and connection details have it as bytes.</summary>
internal static class SecretData
{
    public static bool IsSecret(this Resource resource) => resource is { ApiVersion: "v1", Kind: "Secret" };

    /// <summary>Empty if there is no Secret.</summary>
    public static Dictionary<string, string> Of(Resource? secret) =>
        (secret?.Body["data"].Fields() ?? []).ToDictionary(entry => entry.Key, entry => Decode(entry.Value));

    public static Dictionary<string, string> OfConnection(Resource resource) =>
        resource.ConnectionDetails.ToDictionary(entry => entry.Key, entry => Encoding.UTF8.GetString(entry.Value.Span));

    public static ValueView ToValue(IEnumerable<KeyValuePair<string, string>> texts) =>
        ValueView.From(new JsonObject(texts.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value))));

    public static ValueView Encode(IReadOnlyDictionary<string, string> texts) =>
        ToValue(texts.Select(entry => KeyValuePair.Create(entry.Key, Encode(entry.Value))));

    public static string Encode(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    private static string Decode(ValueView value) =>
        value.AsText() is { } text && Base64.IsValid(text) ? Encoding.UTF8.GetString(Convert.FromBase64String(text)) : "";
}
