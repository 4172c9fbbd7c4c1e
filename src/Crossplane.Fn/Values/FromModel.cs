using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Values;

/// <summary>Turns a model into the wire value that its JSON would give.</summary>
internal static class FromModel
{
    public static ValueView Convert(object? model, JsonTypeInfo type)
    {
        var writer = new WireWriter();
        Write(writer, model, ModelShape.Of(type), depth: 0);
        return ValueView.OfValue(writer.Finish());
    }

    private static void Write(WireWriter writer, object? value, ModelShape shape, int depth)
    {
        if (value is null || !shape.IsPlain)
        {
            WriteThroughJson(writer, value, shape.Type);
            return;
        }

        switch (value)
        {
            case var _ when shape.Members is { } members:
                WriteObject(writer, value, members, depth);
                break;
            case string text when shape.Type.Kind == JsonTypeInfoKind.None:
                writer.Text((int)ValueKind.Text, text);
                break;
            case bool flag:
                writer.Integer((int)ValueKind.Boolean, flag ? 1u : 0u);
                break;
            case int number:
                writer.Double((int)ValueKind.Number, number);
                break;
            case ValueView view:
                view.WriteTo(writer);
                break;
            case JsonNode json when shape.Type.Kind == JsonTypeInfoKind.None:
                FromJson.Write(writer, json, depth);
                break;
            case IEnumerable items when shape.Type.Kind == JsonTypeInfoKind.Enumerable:
                WriteList(writer, items, shape.Element!, depth);
                break;
            case IReadOnlyDictionary<string, string> texts when shape.Type.Kind == JsonTypeInfoKind.Dictionary:
                WriteTexts(writer, texts, shape.Element!, depth);
                break;
            default:
                WriteThroughJson(writer, value, shape.Type);
                break;
        }
    }

    private static void WriteObject(WireWriter writer, object model, ModelMember[] members, int depth)
    {
        ValueView.CheckDepth(depth);
        using var map = writer.Message((int)ValueKind.Map);
        foreach (var member in members)
        {
            if (member.TryGet(model, out var value))
            {
                using var entry = writer.Message(1);
                writer.Bytes(1, member.Utf8Name);
                using var message = writer.Message(2);
                Write(writer, value, member.Shape, depth + 1);
            }
        }
    }

    private static void WriteList(WireWriter writer, IEnumerable items, ModelShape element, int depth)
    {
        ValueView.CheckDepth(depth);
        using var list = writer.Message((int)ValueKind.List);
        foreach (var item in items)
        {
            using var message = writer.Message(1);
            Write(writer, item, element, depth + 1);
        }
    }

    private static void WriteTexts(WireWriter writer, IReadOnlyDictionary<string, string> texts, ModelShape element, int depth)
    {
        using var map = writer.Message((int)ValueKind.Map);
        foreach (var (name, text) in Merging.InOrder(texts))
        {
            using var entry = writer.Entry(1, name);
            using var message = writer.Message(2);
            Write(writer, text, element, depth + 1);
        }
    }

    private static void WriteThroughJson(WireWriter writer, object? value, JsonTypeInfo type)
    {
        using var document = JsonSerializer.SerializeToDocument(value, type);
        FromJson.Write(writer, document.RootElement);
    }
}
