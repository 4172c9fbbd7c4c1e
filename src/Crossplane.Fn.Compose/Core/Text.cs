using System.Text.Json;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Core;

internal static class Text
{
    /// <summary>An empty string switches an option off, since Crossplane 1.18 brings back a field that is removed.</summary>
    public static string? OrNull(this string? text) => string.IsNullOrEmpty(text) ? null : text;
}

/// <summary>Reads a field that Kubernetes allows to be a number or a string, such as a CPU quantity.</summary>
internal sealed class NumberOrTextConverter : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number ? System.Text.Encoding.UTF8.GetString(reader.ValueSpan) : reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}
