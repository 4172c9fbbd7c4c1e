using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Values;

/// <summary>Finds out why a value did not fit its model. The serializer's own messages are for programmers.</summary>
internal static class Misfit
{
    /// <summary>Null if the value fits, or if only the serializer knows why it does not.</summary>
    public static FieldException? Find(ValueView value, JsonTypeInfo type, string path) => (type.Kind, value.Kind) switch
    {
        (_, ValueKind.Missing or ValueKind.Null) => null,
        (JsonTypeInfoKind.None, _) => Fits(value, type) ? null : new(path, RuleOf(type.Type)),
        (JsonTypeInfoKind.Object, ValueKind.Map) => InObject(value, type, path),
        (JsonTypeInfoKind.Dictionary, ValueKind.Map) =>
            First(value.Fields().Select(field => Find(field.Value, ElementOf(type), Join(path, field.Key)))),
        (JsonTypeInfoKind.Enumerable, ValueKind.List) =>
            First(value.Items().Select((item, index) => Find(item, ElementOf(type), $"{path}[{index}]"))),
        (JsonTypeInfoKind.Enumerable, _) => new(path, "must be a list"),
        _ => new(path, "must be an object"),
    };

    public static string Join(string path, string name) => path.Length == 0 || name.Length == 0 ? path + name : $"{path}.{name}";

    private static FieldException? InObject(ValueView value, JsonTypeInfo type, string path)
    {
        var names = type.Options.PropertyNameCaseInsensitive ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        var fields = value.Fields().DistinctBy(field => field.Key, names).ToDictionary(names);
        var known = type.Properties.Select(property => property.Name);
        var refusesUnknown = (type.UnmappedMemberHandling ?? type.Options.UnmappedMemberHandling)
            == JsonUnmappedMemberHandling.Disallow;
        if (refusesUnknown && fields.Keys.Except(known, names).FirstOrDefault() is { } unknown)
        {
            return new(Join(path, unknown), "is not a known field");
        }

        return First(type.Properties.Select(
            property => InProperty(fields.GetValueOrDefault(property.Name), property, Join(path, property.Name))));
    }

    private static FieldException? InProperty(ValueView value, JsonPropertyInfo property, string path) => value.Kind switch
    {
        ValueKind.Missing when property.IsRequired => new(path, "is required"),
        ValueKind.Null when !property.IsSetNullable => new(path, property.IsRequired ? "is required" : "must not be null"),
        _ when property is { CustomConverter: null, NumberHandling: null, IsExtensionData: false } && IsRead(property) =>
            Find(value, property.Options.GetTypeInfo(property.PropertyType), path),
        _ => null,
    };

    private static bool IsRead(JsonPropertyInfo property) => property.Set is not null || property.IsRequired;

    private static bool Fits(ValueView value, JsonTypeInfo type)
    {
        try
        {
            JsonSerializer.Deserialize(ToJson.Convert(value), type);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string RuleOf(Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        return Type.GetTypeCode(type) switch
        {
            _ when type.IsEnum => "is not one of the values that it can have",
            TypeCode.String => "must be text; put it in quotes if it looks like something else",
            TypeCode.Boolean => "must be true or false",
            >= TypeCode.SByte and <= TypeCode.UInt64 => "must be a whole number, and within its range",
            TypeCode.Single or TypeCode.Double or TypeCode.Decimal => "must be a number",
            _ => $"cannot be read as a {type.Name}",
        };
    }

    private static JsonTypeInfo ElementOf(JsonTypeInfo type) => type.Options.GetTypeInfo(type.ElementType!);

    private static FieldException? First(IEnumerable<FieldException?> faults) =>
        faults.FirstOrDefault(fault => fault is not null);
}
