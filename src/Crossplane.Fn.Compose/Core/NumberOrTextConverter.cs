using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Core;

/// <summary>Reads a field that Kubernetes allows to be a number or a string, such as a CPU quantity.</summary>
internal sealed class NumberOrTextConverter : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number ? Encoding.UTF8.GetString(reader.ValueSpan) : reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}
