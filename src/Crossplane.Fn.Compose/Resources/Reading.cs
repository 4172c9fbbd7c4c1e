using System.Text.Json;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>What an expression gave, in the terms of a Composition.</summary>
/// <param name="Value">Null for nothing.</param>
/// <param name="Awaited">The path that is not there yet, or no longer.</param>
/// <param name="IsDoubtful">True if it has a value, but only because it found something of the cluster's absent.</param>
internal sealed record Reading(JsonNode? Value, string? Awaited = null, bool IsDoubtful = false)
{
    /// <summary>The keys that it has left out of a map for that reason.</summary>
    public IReadOnlyList<string> LostKeys { get; init; } = [];

    public bool IsTrue => Value?.GetValueKind() == JsonValueKind.True;
}
