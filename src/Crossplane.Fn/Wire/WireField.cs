using System.Text;

namespace Crossplane.Fn.Wire;

/// <summary>One field of a protobuf message: a number, or a slice of the message's own bytes.</summary>
internal readonly record struct WireField(int Number, ulong Integer, ReadOnlyMemory<byte> Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes.Span);

    /// <summary>The last such field of the message that this one holds. Its number is 0 if there is none.</summary>
    public WireField this[int number] => WireReader.Field(Bytes, number);

    public string? OptionalText => Number == 0 ? null : Text;

    /// <summary>Takes this field for an entry of a map.</summary>
    public void AddTo<T>(Dictionary<string, T> map, Func<ReadOnlyMemory<byte>, T> read)
    {
        var (key, value) = WireReader.Entry(Bytes);
        map[Encoding.UTF8.GetString(key.Span)] = read(value);
    }
}
