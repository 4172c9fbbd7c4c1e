using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>A Blueprint's own resources. package/function/resources.yaml describes each field.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ResourcesInput(
    IReadOnlyList<ResourceTemplate?> Resources,
    JsonObject? Status = null,
    JsonObject? ConnectionDetails = null,
    string? ApiVersion = null,
    string? Kind = null,
    JsonElement? Metadata = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ResourceTemplate(
    string Name,
    JsonObject Base,
    string Ready = "auto",
    string? Holds = null,
    string? IncludeWhen = null,
    string? ReadyWhen = null,
    string? ForEach = null)
{
    public const string HoldsNothing = "nothing";

    /// <summary>The key of the resource for one item of <see cref="ForEach"/>.</summary>
    public string KeyOf(string? item) => item is null ? Name : $"{Name}[{item}]";

    /// <summary>Null for a key that is not of this template's items.</summary>
    public string? ItemOf(string key) =>
        ForEach is not null && key.StartsWith($"{Name}[", StringComparison.Ordinal) && key.EndsWith(']')
            ? key[(Name.Length + 1)..^1]
            : null;
}
