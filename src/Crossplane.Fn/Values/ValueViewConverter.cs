using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Values;

/// <summary>Lets a model have a <see cref="ValueView"/> as a member, for a part whose shape it does not know.</summary>
public sealed class ValueViewConverter : JsonConverter<ValueView>
{
    public override ValueView Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        ValueView.From(JsonNode.Parse(ref reader));

    public override void Write(Utf8JsonWriter writer, ValueView value, JsonSerializerOptions options) =>
        ToJson.Write(writer, value, shape: null, depth: 0);
}
