using System.Text.Json;
using System.Text.Json.Serialization;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose;

/// <summary>The platform's choices. package/function/settings.yaml describes each field.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Settings(
    string? ApiVersion = null,
    string? Kind = null,
    JsonElement? Metadata = null,
    IReadOnlyDictionary<string, string>? Labels = null,
    PostgresSettings? Postgres = null);
