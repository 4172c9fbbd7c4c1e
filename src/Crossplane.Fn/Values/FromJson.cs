using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Values;

/// <summary>Turns JSON into a wire value, with fields in name order so that equal values are equal bytes.</summary>
internal static class FromJson
{
    public static ValueView Convert(JsonNode? json)
    {
        var writer = new WireWriter();
        Write(writer, json, depth: 0);
        return ValueView.OfValue(writer.Finish());
    }

    public static void Write(WireWriter writer, JsonNode? json, int depth)
    {
        switch (json)
        {
            case JsonObject fields:
                WriteObject(writer, fields, depth);
                break;
            case JsonArray items:
                WriteList(writer, items, depth);
                break;
            case JsonValue value when value.TryGetValue(out string? text):
                writer.Text((int)ValueKind.Text, text);
                break;
            case JsonValue value when value.TryGetValue(out JsonElement element):
                Write(writer, element);
                break;
            default:
                Write(writer, JsonSerializer.SerializeToElement(json!, LibraryJson.Default.JsonNode));
                break;
        }
    }

    /// <summary>An element has a way of its own, because making nodes of it would allocate one for each value.</summary>
    public static void Write(WireWriter writer, JsonElement json)
    {
        switch (json.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(writer, json);
                break;
            case JsonValueKind.Array:
                WriteList(writer, json);
                break;
            case JsonValueKind.String:
                writer.Text((int)ValueKind.Text, json.GetString());
                break;
            case JsonValueKind.Number:
                writer.Double((int)ValueKind.Number, ExactNumber(json));
                break;
            case JsonValueKind.True or JsonValueKind.False:
                writer.Integer((int)ValueKind.Boolean, json.GetBoolean() ? 1u : 0u);
                break;
            default:
                writer.Integer((int)ValueKind.Null, 0);
                break;
        }
    }

    private static void WriteObject(WireWriter writer, JsonObject json, int depth)
    {
        ValueView.CheckDepth(depth);
        using var map = writer.Message((int)ValueKind.Map);
        foreach (var (name, value) in Merging.InOrder(json))
        {
            using var entry = writer.Entry(1, name);
            using var message = writer.Message(2);
            Write(writer, value, depth + 1);
        }
    }

    private static void WriteList(WireWriter writer, JsonArray json, int depth)
    {
        ValueView.CheckDepth(depth);
        using var list = writer.Message((int)ValueKind.List);
        foreach (var item in json)
        {
            using var message = writer.Message(1);
            Write(writer, item, depth + 1);
        }
    }

    private static void WriteObject(WireWriter writer, JsonElement json)
    {
        var fields = new List<(string Name, JsonElement Value)>(json.GetPropertyCount());
        foreach (var field in json.EnumerateObject())
        {
            fields.Add((field.Name, field.Value));
        }

        fields.Sort((left, right) => string.CompareOrdinal(left.Name, right.Name));
        using var map = writer.Message((int)ValueKind.Map);
        foreach (var (name, value) in fields)
        {
            using var entry = writer.Entry(1, name);
            using var message = writer.Message(2);
            Write(writer, value);
        }
    }

    private static void WriteList(WireWriter writer, JsonElement json)
    {
        using var list = writer.Message((int)ValueKind.List);
        foreach (var item in json.EnumerateArray())
        {
            using var message = writer.Message(1);
            Write(writer, item);
        }
    }

    private static double ExactNumber(JsonElement json) =>
        json.TryGetInt64(out var integer) && integer is > ValueView.MaxExactInteger or < -ValueView.MaxExactInteger
            ? throw new FieldException("", "holds a whole number past 2^53, which would be rounded; write it as a string")
            : json.GetDouble();
}
