using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>A path such as <c>spec.regions[0]</c> or <c>metadata.labels[openova.io/region]</c>.</summary>
public static partial class FieldPath
{
    /// <summary>
    /// The path that a value refers to. Kubernetes has fields called <c>from</c> too, which hold a list or a single
    /// word; those, and anything wrapped in <c>{$literal: …}</c>, stay as they are.
    /// </summary>
    public static string? ReferenceIn(JsonNode? node)
    {
        if (node is not JsonObject map || map["from"] is not JsonValue from || !from.TryGetValue(out string? path))
        {
            return null;
        }

        var hasOtherFields = map.Count > (map.ContainsKey("default") ? 2 : 1);
        return path.AsSpan().ContainsAny('.', '[') && !hasOtherFields ? path : null;
    }

    /// <summary>Null if the text is not a path below spec, metadata or status.</summary>
    public static IReadOnlyList<string>? Parse(string text) =>
        Grammar().Match(text) is { Success: true } match ? [.. match.Groups["step"].Captures.Select(step => step.Value)] : null;

    public static ValueView Follow(IEnumerable<string> steps, ValueView root) => steps.Aggregate(root, Step);

    private static ValueView Step(ValueView value, string step) =>
        value.Kind == ValueKind.List && int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            ? value.Items().ElementAtOrDefault(index)
            : value[step];

    [GeneratedRegex(@"^(?<step>spec|metadata|status)(\.(?<step>[^.\[\]\s]+)|\[(?<step>[^\[\]]+)\])+\z")]
    private static partial Regex Grammar();
}
