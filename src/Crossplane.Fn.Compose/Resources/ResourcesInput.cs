using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>A Blueprint's own resources. package/function/resources.yaml describes each field.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ResourcesInput(
    IReadOnlyList<ResourceTemplate?> Resources,
    string? ApiVersion = null,
    string? Kind = null,
    JsonElement? Metadata = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ResourceTemplate(string Name, JsonObject Base, string Ready = "auto");
