using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Values;
using Crossplane.Fn.Wire;

namespace Crossplane.Fn;

/// <summary>
/// An immutable JSON-like value that stays in its wire form until it is asked for. Step to the part that you need,
/// then <see cref="Read"/> it into a model; the rest of the object is never decoded.
/// </summary>
[JsonConverter(typeof(ValueViewConverter))]
public readonly struct ValueView : IEquatable<ValueView>
{
    /// <summary>How deep a value that is decoded or encoded may nest.</summary>
    public const int MaxDepth = 64;

    /// <summary>Every number travels as a double, which holds whole numbers exactly up to this one.</summary>
    public const long MaxExactInteger = 1L << 53;

    private readonly WireField content;

    private ValueView(WireField content) => this.content = content;

    public ValueKind Kind => (ValueKind)content.Number;

    /// <summary>False for a missing value and for null.</summary>
    public bool Exists => Kind > ValueKind.Null;

    internal ReadOnlySpan<byte> Utf8 => content.Bytes.Span;

    internal WireReader Children => new(content.Bytes);

    /// <summary>A field of an object. Missing if there is no such field, or if this is not an object.</summary>
    public ValueView this[string name]
    {
        get
        {
            if (Kind != ValueKind.Map)
            {
                return default;
            }

            // A character takes at most three bytes.
            var room = name.Length <= 40 ? stackalloc byte[128] : new byte[Encoding.UTF8.GetByteCount(name)];
            var wanted = room[..Encoding.UTF8.GetBytes(name, room)];
            return WireReader.FindEntry(content.Bytes, wanted) is { } value ? OfValue(value) : default;
        }
    }

    public static bool operator ==(ValueView left, ValueView right) => left.Equals(right);

    public static bool operator !=(ValueView left, ValueView right) => !left.Equals(right);

    public static ValueView From<T>(T model, JsonTypeInfo<T> type) => FromModel.Convert(model, type);

    public static ValueView From(JsonNode? json) => FromJson.Convert(json);

    /// <summary>One YAML or JSON document, read as Kubernetes reads it.</summary>
    /// <exception cref="FormatException">It is not valid YAML, or there is more than one document.</exception>
    public static ValueView FromYaml(string yaml) => YamlValues.ReadOne(yaml);

    /// <summary>The fields of an object, sorted by name; none for any other value.</summary>
    public IReadOnlyList<KeyValuePair<string, ValueView>> Fields()
    {
        var fields = new Dictionary<string, ValueView>();
        foreach (var entry in Kind == ValueKind.Map ? Children : default)
        {
            var (key, value) = WireReader.Entry(entry.Bytes);
            fields.TryAdd(Encoding.UTF8.GetString(key.Span), OfValue(value));
        }

        return Merging.InOrder(fields);
    }

    /// <summary>The items of a list; none for any other value.</summary>
    public IReadOnlyList<ValueView> Items()
    {
        var items = new List<ValueView>();
        foreach (var item in Kind == ValueKind.List ? Children : default)
        {
            items.Add(OfValue(item.Bytes));
        }

        return items;
    }

    public string? AsText() => Kind == ValueKind.Text ? content.Text : null;

    public bool? AsBoolean() => Kind == ValueKind.Boolean ? content.Integer != 0 : null;

    public double? AsNumber() => Kind == ValueKind.Number ? BitConverter.UInt64BitsToDouble(content.Integer) : null;

    /// <summary>Null for a fraction and for a number too large to be exact: neither is ever rounded.</summary>
    public long? AsInteger() =>
        AsNumber() is { } number && double.IsInteger(number) && Math.Abs(number) <= MaxExactInteger ? (long)number : null;

    /// <summary>
    /// Reads a value that may be absent into a model; the default if it is missing or null. A number or a boolean that
    /// is missing inside it reads as zero or false.
    /// </summary>
    /// <exception cref="FieldException">A field does not fit the model, or is missing where that cannot be null.</exception>
    public T? Read<T>(JsonTypeInfo<T> type) => Exists ? Bind(ModelRules.ReferencesRequired.ApplyTo(type), "") : default;

    /// <summary>
    /// Reads an object into a model, whose members are required unless they have a default or can be null. A value that is
    /// missing counts as an empty object.
    /// </summary>
    /// <param name="type">The model.</param>
    /// <param name="path">What a message calls this value, such as <c>status.atProvider</c>.</param>
    /// <exception cref="FieldException">A field is missing, or does not fit the model.</exception>
    public T ReadRequired<T>(JsonTypeInfo<T> type, string path)
    {
        if (!Exists && type.Kind != JsonTypeInfoKind.Object)
        {
            throw new FieldException(path, "is required");
        }

        var value = Exists ? this : OfStruct(default);
        return value.Bind(ModelRules.AllRequired.ApplyTo(type), path)!;
    }

    public JsonNode? ToJsonNode() => Exists ? JsonNode.Parse(ToJson.Convert(this)) : null;

    /// <summary>Lays <paramref name="patch"/> over this value. Objects merge field by field; anything else is replaced.</summary>
    public ValueView Merge(ValueView patch) => Merging.Merge(this, patch, depth: 0);

    /// <summary>A copy of this object with one field set.</summary>
    public ValueView With(string name, ValueView value) => Merging.With(this, name, value);

    /// <summary>Whether two values are the same, whatever the order of their fields.</summary>
    public bool IsSameAs(ValueView other) =>
        (Kind == other.Kind && content.Integer == other.content.Integer && Utf8.SequenceEqual(other.Utf8))
        || JsonNode.DeepEquals(ToJsonNode(), other.ToJsonNode());

    public bool Equals(ValueView other) => IsSameAs(other);

    public override bool Equals(object? obj) => obj is ValueView other && IsSameAs(other);

    public override int GetHashCode() => Exists ? HashCode.Combine(Kind, AsNumber(), AsText()) : 0;

    /// <summary>The value as JSON, with its fields sorted. Mind that it may hold a secret.</summary>
    public override string ToString() => Printing.Print(this, hidesSecrets: false);

    internal static ValueView OfStruct(ReadOnlyMemory<byte> message) => new(new WireField((int)ValueKind.Map, 0, message));

    internal static ValueView OfValue(ReadOnlyMemory<byte> message)
    {
        var kind = new WireField((int)ValueKind.Null, 0, default);
        foreach (var field in new WireReader(message))
        {
            kind = field.Number <= (int)ValueKind.List ? field : kind;
        }

        return new ValueView(kind);
    }

    internal static void CheckDepth(int depth)
    {
        if (depth >= MaxDepth)
        {
            throw new FieldException("", $"is nested more than {MaxDepth} levels deep");
        }
    }

    /// <summary>Writes a field that holds a google.protobuf.Struct, unless this is missing or null.</summary>
    internal void WriteStruct(WireWriter writer, int field)
    {
        if (Exists)
        {
            writer.Bytes(field, Kind == ValueKind.Map ? Utf8 : throw new FieldException("", "must be an object"));
        }
    }

    /// <summary>Writes the body of a google.protobuf.Value.</summary>
    internal void WriteTo(WireWriter writer)
    {
        switch (Kind)
        {
            case ValueKind.Missing or ValueKind.Null:
                writer.Integer((int)ValueKind.Null, 0);
                break;
            case ValueKind.Boolean:
                writer.Integer(content.Number, content.Integer);
                break;
            case ValueKind.Number:
                writer.Double(content.Number, BitConverter.UInt64BitsToDouble(content.Integer));
                break;
            default:
                writer.Bytes(content.Number, Utf8);
                break;
        }
    }

    private T? Bind<T>(JsonTypeInfo<T> type, string path)
    {
        try
        {
            return JsonSerializer.Deserialize(ToJson.Convert(this, ModelShape.Of(type)), type);
        }
        catch (JsonException error)
        {
            var field = Misfit.Join(path, error.Path?.TrimStart('$', '.') ?? "");
            throw Misfit.Find(this, type, path) ?? new FieldException(field, "is unknown, missing or of the wrong type");
        }
    }
}
