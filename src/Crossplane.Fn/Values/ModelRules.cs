using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Values;

/// <summary>Makes System.Text.Json hold a value to what its model declares, which it does not do by default.</summary>
internal sealed class ModelRules
{
    private readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> strictOptions = [];
    private readonly bool requiresValueTypes;

    private ModelRules(bool requiresValueTypes) => this.requiresValueTypes = requiresValueTypes;

    /// <summary>A reference that cannot be null must be there. A missing number is still zero, and a boolean false.</summary>
    public static ModelRules ReferencesRequired { get; } = new(requiresValueTypes: false);

    /// <summary>Whatever has no default and cannot be null must be there.</summary>
    public static ModelRules AllRequired { get; } = new(requiresValueTypes: true);

    /// <summary>An author who has set rules of their own, in the options or on this one type, keeps them.</summary>
    public JsonTypeInfo<T> ApplyTo<T>(JsonTypeInfo<T> type)
    {
        var options = type.Options;
        var hasOwnRules = options is { RespectNullableAnnotations: true, RespectRequiredConstructorParameters: true }
            || !options.IsReadOnly
            || !options.TryGetTypeInfo(typeof(T), out var usual)
            || usual != type;
        return hasOwnRules ? type : (JsonTypeInfo<T>)strictOptions.GetValue(options, Tighten).GetTypeInfo(typeof(T));
    }

    private JsonSerializerOptions Tighten(JsonSerializerOptions options)
    {
        var strict = new JsonSerializerOptions(options)
        {
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            TypeInfoResolver = options.TypeInfoResolver!.WithAddedModifier(type => MarkRequired(type, options)),
        };
        strict.MakeReadOnly();
        return strict;
    }

    // The source generator passes an init-only property like a parameter, and so loses its initial value.
    private void MarkRequired(JsonTypeInfo type, JsonSerializerOptions original)
    {
        foreach (var property in type.Properties)
        {
            if (property is { IsExtensionData: false, AssociatedParameter: { } parameter })
            {
                var isDeclared = original.GetTypeInfo(type.Type).Properties
                    .Any(declared => declared.IsRequired && declared.Name == property.Name);
                var isImplied = parameter is { HasDefaultValue: false, IsNullable: false }
                    && (requiresValueTypes || !parameter.ParameterType.IsValueType)
                    && (property.Get is not null || property.Set is not null);
                property.IsRequired = isDeclared || isImplied;
            }
        }
    }
}
