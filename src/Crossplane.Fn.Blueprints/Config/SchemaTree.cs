using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Config;

/// <summary>The shape of a JSON Schema: which schemas it is made of, and which of them describe a field.</summary>
internal sealed class SchemaTree(JsonNode root)
{
    private static readonly string[] Branches = ["allOf", "anyOf", "oneOf", "then", "else", "dependencies", "dependentSchemas"];

    private static readonly string[] Tests = ["if", "not"];

    private static readonly string[] Members =
    [
        "properties", "patternProperties", "additionalProperties", "unevaluatedProperties", "propertyNames",
        "items", "prefixItems", "additionalItems", "unevaluatedItems", "contains",
    ];

    private static readonly string[] Definitions = ["definitions", "$defs"];

    private static readonly string[] Maps =
        ["properties", "patternProperties", "dependencies", "dependentSchemas", .. Definitions];

    public static IReadOnlyList<string> Applicators { get; } = [.. Branches, .. Tests, .. Members, .. Definitions];

    public JsonNode Root => root;

    /// <summary>Every schema that is written in this one, each with its path.</summary>
    public IEnumerable<(string Path, JsonObject Schema)> All(string path) => All(root, path);

    /// <summary>What a schema's <c>$ref</c> points at, if that is inside this tree.</summary>
    public JsonNode? Target(JsonNode? schema) => schema.Field("$ref").AsText()?.Split('#', 2) switch
    {
        [_, ""] => root,
        [_, ['/', .. var pointer]] =>
            Uri.UnescapeDataString(pointer).Split('/').Select(Unescape).Aggregate((JsonNode?)root, Step),
        _ => null,
    };

    /// <summary>The schemas that are applied to the same value as this one.</summary>
    public IEnumerable<JsonNode> InPlace(JsonNode schema) => Under(schema, [.. Branches, .. Tests]).Concat(Targets(schema));

    /// <summary>The schemas that are applied to a value's fields and items.</summary>
    public static IEnumerable<JsonNode> OfMembers(JsonNode schema) => Under(schema, Members);

    /// <summary>A schema with every branch that it may take.</summary>
    public IEnumerable<JsonNode> Views(JsonNode schema) =>
        Under(schema, Branches).Concat(Targets(schema)).SelectMany(Views).Prepend(schema);

    /// <summary>The schemas that may describe a field, in any branch.</summary>
    public IReadOnlyList<JsonNode> At(IEnumerable<string> names) => names.Aggregate(
        Views(root).ToList(),
        (views, name) => [.. views.Select(view => view.At("properties", name)).OfType<JsonNode>().SelectMany(Views).Distinct()]);

    /// <summary>The part of an overlay that the schema speaks of. The rest are chart values that users are not offered.</summary>
    public JsonObject Declared(JsonNode? overlay) => Declared(overlay, []);

    public static IReadOnlyList<string> FieldNames(IEnumerable<JsonNode?> views) =>
        [.. views.SelectMany(view => view.Field("properties").Fields()).Select(property => property.Key).Distinct()];

    /// <summary>Whether these schemas list their fields, rather than take any name.</summary>
    public static bool ListFields(IReadOnlyList<JsonNode> views) => FieldNames(views).Count > 0 && !views.Any(TakesOtherNames);

    public static IEnumerable<JsonNode?> Choices(JsonNode? schema) =>
        schema is JsonObject map && map.TryGetPropertyValue("const", out var only) ? [only] : schema.Field("enum").Items();

    public static JsonNode? Step(JsonNode? node, string segment) =>
        node is JsonArray list && int.TryParse(segment, out var index) ? list.ElementAtOrDefault(index) : node.Field(segment);

    public static string Unescape(string segment) =>
        segment.Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal);

    private static bool TakesOtherNames(JsonNode schema)
    {
        var additional = schema.Field("additionalProperties");
        return additional is JsonObject || additional.IsTrue() || schema.Field("patternProperties") is not null;
    }

    private JsonObject Declared(JsonNode? overlay, string[] path)
    {
        var views = At(path);
        return new JsonObject(overlay.Fields()
            .Where(entry => entry.Value is not null && (!ListFields(views) || FieldNames(views).Contains(entry.Key)))
            .Select(entry => KeyValuePair.Create<string, JsonNode?>(
                entry.Key, entry.Value is JsonObject ? Declared(entry.Value, [.. path, entry.Key]) : entry.Value!.DeepClone())));
    }

    private IEnumerable<JsonNode> Targets(JsonNode schema) => Target(schema) is { } target ? [target] : [];

    private static IEnumerable<(string Path, JsonObject Schema)> All(JsonNode node, string path) => node is JsonObject schema
        ? Applicators.SelectMany(keyword => Under(schema, keyword, path)).SelectMany(child => All(child.Schema, child.Path))
            .Prepend((path, schema))
        : [];

    private static IEnumerable<JsonNode> Under(JsonNode schema, string[] keywords) =>
        keywords.SelectMany(keyword => Under(schema, keyword, "")).Select(child => child.Schema);

    private static IEnumerable<(string Path, JsonNode Schema)> Under(JsonNode schema, string keyword, string path)
    {
        path = JsonTree.Join(path, keyword);
        IEnumerable<(string Path, JsonNode? Schema)> children = schema.Field(keyword) switch
        {
            JsonArray list => list.Select((item, index) => ($"{path}[{index}]", item)),
            JsonObject map when Maps.Contains(keyword) => map.Select(entry => ($"{path}.{entry.Key}", entry.Value)),
            var single => [(path, single)],
        };
        return children.Where(child => child.Schema is JsonObject or JsonValue).Select(child => (child.Path, child.Schema!));
    }
}
