using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Expressions;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Schemas;

/// <summary>A structural schema, the dialect of OpenAPI that CRDs and XRDs are written in.</summary>
public sealed record Schema
{
    public static Schema Anything { get; } = new() { KeepsUnknownFields = true };

    public string? Type { get; init; }

    public string? Description { get; init; }

    public JsonNode? Default { get; init; }

    public IReadOnlyDictionary<string, Schema> Properties { get; init; } = new Dictionary<string, Schema>();

    public IReadOnlyList<string> Required { get; init; } = [];

    public Schema? AdditionalProperties { get; init; }

    public Schema? Items { get; init; }

    public bool KeepsUnknownFields { get; init; }

    public bool IsNullable { get; init; }

    public bool IsSet { get; init; }

    /// <summary>The fields that tell the items of a list apart, if it is a map.</summary>
    public IReadOnlyList<string> Keys { get; init; } = [];

    public IReadOnlyList<JsonNode?> Choices { get; init; } = [];

    public Regex? Pattern { get; init; }

    public string? Format { get; init; }

    /// <summary>The least value of a number, or the least length of anything else.</summary>
    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    /// <summary>Its <c>x-kubernetes-validations</c>.</summary>
    public IReadOnlyList<JsonNode?> Rules { get; init; } = [];

    public static Schema Parse(JsonNode? json) => new()
    {
        Type = json.Field("x-kubernetes-int-or-string").IsTrue() ? "int-or-string" : json.Field("type").AsText(),
        Description = json.Field("description").AsText()?.ReplaceLineEndings(" ").Trim(),
        Default = json.Field("default"),
        Properties = json.Field("properties").Fields().ToDictionary(property => property.Key, property => Parse(property.Value)),
        Required = [.. json.Field("required").Items().Select(name => name.AsText()).OfType<string>()],
        AdditionalProperties = json.Field("additionalProperties") is JsonObject values ? Parse(values) : null,
        Items = json.Field("items") is JsonObject items ? Parse(items) : null,
        KeepsUnknownFields = json.Field("x-kubernetes-preserve-unknown-fields").IsTrue()
            || json.Field("additionalProperties").IsTrue(),
        IsNullable = json.Field("nullable").IsTrue(),
        IsSet = json.Field("x-kubernetes-list-type").AsText() == "set",
        Keys = [.. json.Field("x-kubernetes-list-map-keys").Items().Select(name => name.AsText()).OfType<string>()],
        Choices = [.. json.Field("enum").Items()],
        Pattern = json.Field("pattern").AsText() is { } pattern ? Compile(pattern) : null,
        Format = json.Field("format").AsText(),
        Minimum = FirstNumber(json, "minimum", "minLength", "minItems", "minProperties"),
        Maximum = FirstNumber(json, "maximum", "maxLength", "maxItems", "maxProperties"),
        Rules = [.. json.Field("x-kubernetes-validations").Items()],
    };

    /// <summary>The schema of a field, or null if an object of this schema cannot have it.</summary>
    public Schema? Field(string name) => Declared(name) ?? (KeepsUnknownFields ? Anything : null);

    public Schema WithProperties(IEnumerable<KeyValuePair<string, Schema>> added) =>
        this with { Properties = added.Concat(Properties).DistinctBy(property => property.Key).ToDictionary() };

    /// <summary>Does what the API server does before it validates: drops nulls and fills in defaults.</summary>
    public void ApplyDefaults(JsonNode? value)
    {
        foreach (var item in value.Items())
        {
            Items?.ApplyDefaults(item);
        }

        if (value is not JsonObject map)
        {
            return;
        }

        // An unknown field that is kept has no schema to forbid a null, so it keeps that too.
        foreach (var (name, _) in map.Where(entry => entry.Value is null && Declared(entry.Key)?.IsNullable == false).ToList())
        {
            map.Remove(name);
        }

        foreach (var (name, property) in Properties.Where(property => property.Value.Default is not null))
        {
            map.TryAdd(name, property.Default!.DeepClone());
        }

        foreach (var (name, child) in map)
        {
            Declared(name)?.ApplyDefaults(child);
        }
    }

    private Schema? Declared(string name) => Properties.GetValueOrDefault(name) ?? AdditionalProperties;

    private static double? FirstNumber(JsonNode? json, params string[] names) =>
        names.Select(name => json.Field(name).AsNumber()).FirstOrDefault(number => number is not null);

    // A pattern that only Go understands is left to the cluster.
    private static Regex? Compile(string pattern)
    {
        try
        {
            return new Regex(GoPattern.ToDotNet(pattern), RegexOptions.None, TimeSpan.FromSeconds(2));
        }
        catch (RegexParseException)
        {
            return null;
        }
    }
}
