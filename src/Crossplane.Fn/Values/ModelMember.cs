using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Values;

/// <summary>A property of a plain model.</summary>
internal sealed class ModelMember(JsonPropertyInfo property)
{
    private readonly bool writesNull = property.Options.DefaultIgnoreCondition == JsonIgnoreCondition.Never;

    public byte[] Utf8Name { get; } = Encoding.UTF8.GetBytes(property.Name);

    /// <summary>Found on first use, since a model can hold its own type.</summary>
    public ModelShape Shape => field ??= ModelShape.Of(property.Options.GetTypeInfo(property.PropertyType));

    /// <summary>False for one with [JsonIgnore], of whose type nothing may be known.</summary>
    public bool IsMapped { get; } = property.Get is not null || property.Set is not null;

    /// <summary>False if the serializer would leave the member out.</summary>
    public bool TryGet(object model, out object? value)
    {
        value = property.Get?.Invoke(model);
        var isWritten = property.Get is not null
            && (property.ShouldSerialize?.Invoke(model, value) ?? (value is not null || writesNull));
        if (isWritten && value is null && property is { IsGetNullable: false, Options.RespectNullableAnnotations: true })
        {
            throw new JsonException($"{property.DeclaringType.Name}.{property.Name} is null, which its type rules out.");
        }

        return isWritten;
    }
}
