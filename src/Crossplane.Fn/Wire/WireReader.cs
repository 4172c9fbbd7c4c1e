using System.Buffers.Binary;
using System.Text;

namespace Crossplane.Fn.Wire;

/// <summary>One field of a protobuf message: a number, or a slice of the message's own bytes.</summary>
internal readonly record struct WireField(int Number, ulong Integer, ReadOnlyMemory<byte> Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes.Span);
}

/// <summary>Walks the fields of a protobuf message without copying or decoding what they hold.</summary>
internal struct WireReader(ReadOnlyMemory<byte> message)
{
    private const int MaxVarintBytes = 10;

    private ReadOnlyMemory<byte> rest = message;

    public WireField Current { get; private set; }

    /// <summary>The two halves of a map entry. Either may be left out, and they may come in any order.</summary>
    public static (ReadOnlyMemory<byte> Key, ReadOnlyMemory<byte> Value) Entry(ReadOnlyMemory<byte> entry)
    {
        ReadOnlyMemory<byte> key = default, value = default;
        foreach (var field in new WireReader(entry))
        {
            if (field.Number == 1)
            {
                key = field.Bytes;
            }
            else if (field.Number == 2)
            {
                value = field.Bytes;
            }
        }

        return (key, value);
    }

    public readonly WireReader GetEnumerator() => this;

    public bool MoveNext()
    {
        if (rest.IsEmpty)
        {
            return false;
        }

        var tag = ReadVarint();
        var number = tag is >= 8 and <= uint.MaxValue ? (int)(tag >> 3) : throw Malformed();
        Current = (WireType)(tag & 7) switch
        {
            WireType.Varint => new WireField(number, ReadVarint(), default),
            WireType.Fixed64 => new WireField(number, BinaryPrimitives.ReadUInt64LittleEndian(Take(8).Span), default),
            WireType.Delimited => new WireField(number, 0, Take(ReadVarint())),
            WireType.Fixed32 => new WireField(number, BinaryPrimitives.ReadUInt32LittleEndian(Take(4).Span), default),
            _ => throw Malformed(),
        };
        return true;
    }

    private static InvalidDataException Malformed() => new("The request is not a well-formed protobuf message.");

    private ulong ReadVarint()
    {
        var bytes = rest.Span;
        ulong value = 0;
        for (var index = 0; index < bytes.Length && index < MaxVarintBytes; index++)
        {
            value |= (ulong)(bytes[index] & 0x7F) << (7 * index);
            if (bytes[index] < 0x80)
            {
                rest = rest[(index + 1)..];
                return value;
            }
        }

        throw Malformed();
    }

    private ReadOnlyMemory<byte> Take(ulong length)
    {
        if (length > (ulong)rest.Length)
        {
            throw Malformed();
        }

        var taken = rest[..(int)length];
        rest = rest[(int)length..];
        return taken;
    }
}
