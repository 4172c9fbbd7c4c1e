using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Exporting;

/// <summary>Says in JSON Schema what <see cref="Schema.ApplyDefaults"/> and <see cref="SchemaCheck"/> accept together.</summary>
internal static class JsonSchemaExport
{
    public static JsonObject Of(Schema root, string title)
    {
        var json = Convert(root, mayBeNull: false);
        json.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        json.Insert(1, "title", title);
        return json;
    }

    private static JsonObject Convert(Schema schema, bool mayBeNull)
    {
        mayBeNull |= schema.IsNullable;
        var size = schema.Type switch
        {
            "string" => "Length",
            "array" => "Items",
            "object" => "Properties",
            _ => null,
        };
        var json = new JsonObject
        {
            ["description"] = schema.Description,
            ["type"] = TypeOf(schema, mayBeNull),
            ["default"] = schema.Default?.DeepClone(),
            ["enum"] = ChoicesOf(schema, mayBeNull),
            ["pattern"] = PatternOf(schema),
            ["format"] = schema.Format is "date-time" or "uuid" ? schema.Format : null,
            [size is null ? "minimum" : $"min{size}"] = schema.Minimum,
            [size is null ? "maximum" : $"max{size}"] = schema.Maximum,
            ["uniqueItems"] = schema.IsSet ? true : null,
            ["items"] = schema.Items is null ? null : Convert(schema.Items, mayBeNull: false),
        };
        if (schema.Type is "object" or null)
        {
            AddFields(json, schema);
        }

        json.Where(keyword => keyword.Value is null).ToList().ForEach(keyword => json.Remove(keyword.Key));
        return json;
    }

    // The API server drops a null and fills in a default before it looks for what is required.
    private static void AddFields(JsonObject json, Schema schema)
    {
        var required = schema.Required.Distinct().Where(name => schema.Field(name)?.Default is null).ToList();
        var properties = schema.Properties.Select(field =>
            KeyValuePair.Create(field.Key, (JsonNode?)Convert(field.Value, mayBeNull: !required.Contains(field.Key))));
        json["required"] = required.Count == 0 ? null : new JsonArray([.. required.Select(name => JsonValue.Create(name))]);
        json["properties"] = schema.Properties.Count == 0 ? null : new JsonObject(properties);
        json["additionalProperties"] = schema switch
        {
            { AdditionalProperties: { } values } => Convert(values, mayBeNull: true),
            { KeepsUnknownFields: true } => null,
            _ => JsonValue.Create(false),
        };
    }

    private static JsonNode? TypeOf(Schema schema, bool mayBeNull) => schema.Type switch
    {
        "int-or-string" => mayBeNull ? new JsonArray("integer", "string", "null") : new JsonArray("integer", "string"),
        "string" or "integer" or "number" or "boolean" or "array" or "object" =>
            mayBeNull ? new JsonArray(schema.Type, "null") : JsonValue.Create(schema.Type),
        _ => null,
    };

    private static JsonArray? ChoicesOf(Schema schema, bool mayBeNull)
    {
        var choices = mayBeNull ? schema.Choices.Append(null).Distinct() : schema.Choices;
        return schema.Choices.Count == 0 ? null : new JsonArray([.. choices.Select(choice => choice?.DeepClone())]);
    }

    // An editor's JavaScript would take \z for the letter z.
    private static string? PatternOf(Schema schema) => schema.Pattern?.ToString() switch
    {
        [.. var body and not [.., '\\'], '\\', 'z'] => body + "$",
        var other => other,
    };
}
