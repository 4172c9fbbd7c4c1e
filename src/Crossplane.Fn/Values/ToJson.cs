using System.Buffers;
using System.Text.Json;
using System.Text.Unicode;
using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Values;

/// <summary>Turns a wire value into UTF-8 JSON, for System.Text.Json to bind.</summary>
internal static class ToJson
{
    private const int MostKeptBytes = 1 << 16;

    // The writer asks for 4 KiB at a time, which is far more than most values need.
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? spare;

    /// <param name="value">What to write.</param>
    /// <param name="shape">The model that will read it, whose unknown fields are left out; null to keep all.</param>
    public static byte[] Convert(ValueView value, ModelShape? shape = null)
    {
        var buffer = spare ?? new ArrayBufferWriter<byte>();
        buffer.ResetWrittenCount();
        using (var writer = new Utf8JsonWriter(buffer, new JsonWriterOptions { SkipValidation = true }))
        {
            Write(writer, value, shape, depth: 0);
        }

        spare = buffer.Capacity <= MostKeptBytes ? buffer : null;
        return buffer.WrittenSpan.ToArray();
    }

    public static void Write(Utf8JsonWriter writer, ValueView value, ModelShape? shape, int depth)
    {
        switch (value.Kind)
        {
            case ValueKind.Map:
                WriteObject(writer, value, shape, depth);
                break;
            case ValueKind.List:
                WriteList(writer, value, shape, depth);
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

    private static void WriteObject(Utf8JsonWriter writer, ValueView value, ModelShape? shape, int depth)
    {
        ValueView.CheckDepth(depth);
        writer.WriteStartObject();
        foreach (var entry in value.Children)
        {
            var (name, field) = WireReader.Entry(entry.Bytes);
            var member = shape?.MemberNamed(name.Span);
            if (member is not null || shape?.Members is null)
            {
                writer.WritePropertyName(Valid(name.Span));
                Write(writer, ValueView.OfValue(field), member?.Shape ?? shape?.Element, depth + 1);
            }
        }

        writer.WriteEndObject();
    }

    private static void WriteList(Utf8JsonWriter writer, ValueView value, ModelShape? shape, int depth)
    {
        ValueView.CheckDepth(depth);
        writer.WriteStartArray();
        foreach (var item in value.Children)
        {
            Write(writer, ValueView.OfValue(item.Bytes), shape?.Element, depth + 1);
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
        Utf8.IsValid(text) ? text : throw new InvalidDataException("A value holds text that is not UTF-8.");
}
