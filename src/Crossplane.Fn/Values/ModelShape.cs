using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Values;

/// <summary>
/// What the serializer would do with a type, where its metadata tells all of that. Such a type is written with no JSON in
/// between, and is read from only the fields that it has. Any other is left to the serializer.
/// </summary>
internal sealed class ModelShape
{
    private static readonly ConditionalWeakTable<JsonTypeInfo, ModelShape> Known = [];

    private ModelShape(JsonTypeInfo type)
    {
        type.MakeReadOnly();
        Type = type;
        IsPlain = HasPlainOptions(type.Options) && HasNoHooks(type);
        if (IsPlain && type.Kind == JsonTypeInfoKind.Object)
        {
            var inOrder = type.Properties.OrderBy(property => property.Name, StringComparer.Ordinal);
            Members = [.. inOrder.Select(property => new ModelMember(property)).Where(member => member.IsMapped)];
        }
    }

    public JsonTypeInfo Type { get; }

    public bool IsPlain { get; }

    /// <summary>Those of a plain object, in name order; otherwise null.</summary>
    public ModelMember[]? Members { get; }

    /// <summary>That of the items of a plain list or dictionary; otherwise null.</summary>
    public ModelShape? Element => field ??= IsPlain && Type.ElementType is { } element && Members is null
        ? Of(Type.Options.GetTypeInfo(element))
        : null;

    public static ModelShape Of(JsonTypeInfo type) => Known.GetValue(type, static type => new ModelShape(type));

    public ModelMember? MemberNamed(ReadOnlySpan<byte> name)
    {
        foreach (var member in Members ?? [])
        {
            if (name.SequenceEqual(member.Utf8Name))
            {
                return member;
            }
        }

        return null;
    }

    private static bool HasPlainOptions(JsonSerializerOptions options) => options is
    {
        Converters.Count: 0,
        DefaultIgnoreCondition: JsonIgnoreCondition.Never or JsonIgnoreCondition.WhenWritingNull,
        DictionaryKeyPolicy: null,
#pragma warning disable SYSLIB0020 // Obsolete, but an author can still set it.
        IgnoreNullValues: false,
#pragma warning restore SYSLIB0020
        IgnoreReadOnlyFields: false,
        IgnoreReadOnlyProperties: false,
        NumberHandling: JsonNumberHandling.Strict,
        PropertyNameCaseInsensitive: false,
        ReferenceHandler: null,
        TypeInfoResolver: not null,
        UnmappedMemberHandling: JsonUnmappedMemberHandling.Skip,
    };

    private static bool HasNoHooks(JsonTypeInfo type) =>
        type is { NumberHandling: null, OnSerialized: null, OnSerializing: null, PolymorphismOptions: null }
        && type.UnmappedMemberHandling is null
        && (type.Kind == JsonTypeInfoKind.None || Nullable.GetUnderlyingType(type.Type) is null)
        // A context that was generated for writing alone lists no properties.
        && (type.Kind != JsonTypeInfoKind.Object || type.Properties.Count > 0)
        && type.Properties.All(property => property is { CustomConverter: null, IsExtensionData: false, NumberHandling: null });
}
