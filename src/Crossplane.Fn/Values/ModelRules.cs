using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Values;

/// <summary>Makes System.Text.Json hold a value to what its model declares, which it does not do by default.</summary>
internal sealed class ModelRules
{
    private readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> strictOptions = [];
    private readonly Func<JsonParameterInfo, bool> isRequired;

    private ModelRules(Func<JsonParameterInfo, bool> isRequired) => this.isRequired = isRequired;

    /// <summary>Nothing is null that cannot be. A missing number is still zero, and a missing boolean false.</summary>
    public static ModelRules NoFalseNulls { get; } = new(parameter => !parameter.ParameterType.IsValueType);

    /// <summary>Whatever has no default and cannot be null must be there.</summary>
    public static ModelRules AllRequired { get; } =
        new(parameter => !parameter.ParameterType.IsValueType || !parameter.IsMemberInitializer);

    public JsonTypeInfo<T> ApplyTo<T>(JsonTypeInfo<T> type) =>
        type.Options is { RespectNullableAnnotations: true, RespectRequiredConstructorParameters: true }
            or { TypeInfoResolver: null }
            ? type
            : (JsonTypeInfo<T>)strictOptions.GetValue(type.Options, Tighten).GetTypeInfo(typeof(T));

    private JsonSerializerOptions Tighten(JsonSerializerOptions options)
    {
        var strict = new JsonSerializerOptions(options)
        {
            RespectNullableAnnotations = true,
            TypeInfoResolver = options.TypeInfoResolver!.WithAddedModifier(MarkRequired),
        };
        strict.MakeReadOnly();
        return strict;
    }

    private void MarkRequired(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            var isSet = property.Set is not null && !property.IsExtensionData;
            if (isSet && property.AssociatedParameter is { HasDefaultValue: false, IsNullable: false } parameter)
            {
                property.IsRequired |= isRequired(parameter);
            }
        }
    }
}
