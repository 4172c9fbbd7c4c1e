using System.Buffers;
using System.Text.Json;
using System.Text.Unicode;
using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Values;

/// <summary>Turns a wire value into UTF-8 JSON, for System.Text.Json to bind.</summary>
internal static class ToJson
{
    public static ReadOnlyMemory<byte> Convert(ValueView value)
    {
        var buffer = new ArrayBufferWriter<byte>(value.Utf8.Length + 256);
        using (var writer = new Utf8JsonWriter(buffer, new JsonWriterOptions { SkipValidation = true }))
        {
            Write(writer, value, depth: 0);
        }

        return buffer.WrittenMemory;
    }

    private static void Write(Utf8JsonWriter writer, ValueView value, int depth)
    {
        switch (value.Kind)
        {
            case ValueKind.Map:
                WriteObject(writer, value, depth);
                break;
            case ValueKind.List:
                WriteList(writer, value, depth);
                break;
            case ValueKind.Text:
                writer.WriteStringValue(Valid(value.Utf8));
                break;
            case ValueKind.Boolean:
                writer.WriteBooleanValue(value.AsBoolean() == true);
                break;
            case ValueKind.Number:
                WriteNumber(writer, value);
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }

    private static void WriteObject(Utf8JsonWriter writer, ValueView value, int depth)
    {
        ValueView.CheckDepth(depth);
        writer.WriteStartObject();
        foreach (var entry in value.Children)
        {
            var (name, field) = WireReader.Entry(entry.Bytes);
            writer.WritePropertyName(Valid(name.Span));
            Write(writer, ValueView.OfValue(field), depth + 1);
        }

        writer.WriteEndObject();
    }

    private static void WriteList(Utf8JsonWriter writer, ValueView value, int depth)
    {
        ValueView.CheckDepth(depth);
        writer.WriteStartArray();
        foreach (var item in value.Children)
        {
            Write(writer, ValueView.OfValue(item.Bytes), depth + 1);
        }

        writer.WriteEndArray();
    }

    // A number past 2^53 gets an exponent, so that no integer field accepts it as if it were exact.
    private static void WriteNumber(Utf8JsonWriter writer, ValueView value)
    {
        var number = value.AsNumber().GetValueOrDefault();
        if (value.AsInteger() is { } integer)
        {
            writer.WriteNumberValue(integer);
        }
        else if (!double.IsFinite(number))
        {
            throw new FieldException("", "holds a number that is not finite");
        }
        else if (double.IsInteger(number))
        {
            writer.WriteRawValue(FormattableString.Invariant($"{number:E16}"));
        }
        else
        {
            writer.WriteNumberValue(number);
        }
    }

    private static ReadOnlySpan<byte> Valid(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? text : throw new InvalidDataException("The request holds text that is not UTF-8.");
}
