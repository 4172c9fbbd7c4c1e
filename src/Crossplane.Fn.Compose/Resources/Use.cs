using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Expressions;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>An expression or a <c>{from: …}</c> in a Resources input.</summary>
/// <param name="Field">Where it stands, starting with <c>input</c>.</param>
/// <param name="Reads">What it reads.</param>
public sealed record Use(string Field, IReadOnlyList<PathRead> Reads)
{
    public const string CelKey = "$cel";
    public const string LiteralKey = "$literal";

    /// <summary>Why it cannot be evaluated, if so.</summary>
    public string? Fault { get; init; }

    public bool IsExpression { get; init; }

    /// <summary>All of those in an input as a file has it.</summary>
    public static List<Use> InInput(JsonNode? input)
    {
        var uses = new List<Use>();
        foreach (var (index, template) in (input?["resources"] as JsonArray ?? []).Index())
        {
            foreach (var (name, value) in template as JsonObject ?? [])
            {
                var field = $"input.resources[{index}].{name}";
                var isBare = name is "includeWhen" or "readyWhen" or "forEach";
                uses.AddRange(isBare ? [Of($"{value}", field)] : In(value, field));
            }
        }

        return [.. uses, .. In(input?["status"], "input.status"), .. In(input?["connectionDetails"], "input.connectionDetails")];
    }

    public static List<Use> In(JsonNode? template, string field)
    {
        var uses = new List<Use>();
        Collect(template, field, uses);
        return uses;
    }

    internal static Use Of(string expression, string field)
    {
        var parsed = CelExpression.Of(expression);
        return new Use(field, parsed.Reads) { Fault = parsed.Fault, IsExpression = true };
    }

    private static void Collect(JsonNode? node, string field, List<Use> uses)
    {
        switch (node)
        {
            case JsonObject { Count: 1 } map when map.ContainsKey(LiteralKey):
                break;
            case JsonObject map when map.TryGetPropertyValue(CelKey, out var text):
                uses.Add(map.Count == 1 && text is JsonValue
                    ? Of($"{text}", $"{field}.{CelKey}")
                    : new Use($"{field}.{CelKey}", []) { Fault = "must be a text in quotes, with no other field beside it" });
                break;
            case JsonObject map when FieldPath.ReferenceIn(map) is { } path:
                uses.Add(new Use($"{field}.from", FieldPath.Parse(path) is { } steps ? [new(steps, map.Count > 1)] : []));
                Collect(map["default"], $"{field}.default", uses);
                break;
            case JsonObject map:
                foreach (var (name, value) in map.Where(entry => entry.Value is not JsonValue))
                {
                    Collect(value, $"{field}.{name}", uses);
                }

                break;
            case JsonArray list:
                foreach (var (index, item) in list.Index().Where(entry => entry.Item is not JsonValue))
                {
                    Collect(item, $"{field}[{index}]", uses);
                }

                break;
        }
    }
}
