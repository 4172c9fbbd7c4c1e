using System.Text.Json.Nodes;

namespace Crossplane.Fn.Blueprints.Config;

/// <summary>One way in which a value fails a JSON Schema. The message never quotes the value, which may be a password.</summary>
internal sealed record Violation(string Path, string Message)
{
    /// <summary>True where more fields would put it right, so that it is no fault in a default or an overlay.</summary>
    public bool IsIncomplete { get; init; }

    /// <summary>What the value may be, where the schema lists that.</summary>
    public IReadOnlyList<JsonNode?> Choices { get; init; } = [];
}
