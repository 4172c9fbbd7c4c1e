using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Allocator.Dns.Dynadot;

/// <summary>No capture shows whether an MX priority comes quoted.</summary>
internal sealed class TextOrNumber : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number ? reader.GetInt64().ToString(CultureInfo.InvariantCulture) : reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}
