using System.Buffers.Binary;

namespace Crossplane.Fn.Wire;

/// <summary>Walks the fields of a protobuf message without copying or decoding what they hold.</summary>
internal struct WireReader(ReadOnlyMemory<byte> message)
{
    private const int MaxVarintBytes = 10;
    private const byte FirstFieldTag = (1 << 3) | (int)WireType.Delimited;

    private int position;

    public WireField Current { get; private set; }

    /// <summary>The last such field of a message. Its number is 0 if there is none.</summary>
    public static WireField Field(ReadOnlyMemory<byte> message, int number)
    {
        WireField found = default;
        foreach (var field in new WireReader(message))
        {
            found = field.Number == number ? field : found;
        }

        return found;
    }

    /// <summary>
    /// The two halves of a map entry, in one walk where <see cref="Field"/> would take two. Either may be left out, and they
    /// may come in any order.
    /// </summary>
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

    /// <summary>The value of the first entry with this key, in a message that holds nothing but a map.</summary>
    public static ReadOnlyMemory<byte>? FindEntry(ReadOnlyMemory<byte> map, ReadOnlySpan<byte> wanted)
    {
        var bytes = map.Span;
        var reader = new WireReader(map);
        while (reader.position < bytes.Length)
        {
            // This is what a function does most, so an entry as encoders write it is ruled out without being taken apart.
            if (bytes[reader.position] == FirstFieldTag)
            {
                var start = reader.position++;
                if (HasOtherKey(reader.Take(reader.ReadVarint(bytes)).Span, wanted))
                {
                    continue;
                }

                reader.position = start;
            }

            reader.MoveNext();
            var (key, value) = Entry(reader.Current.Bytes);
            if (key.Span.SequenceEqual(wanted))
            {
                return value;
            }
        }

        return null;
    }

    /// <summary>The numbers of a repeated field, which an encoder may pack into one.</summary>
    public static List<ulong> Integers(WireField field)
    {
        if (field.Bytes.IsEmpty)
        {
            return [field.Integer];
        }

        var (reader, numbers) = (new WireReader(field.Bytes), new List<ulong>());
        while (reader.position < field.Bytes.Length)
        {
            numbers.Add(reader.ReadVarint(field.Bytes.Span));
        }

        return numbers;
    }

    public readonly WireReader GetEnumerator() => this;

    public bool MoveNext()
    {
        if (position == message.Length)
        {
            return false;
        }

        var bytes = message.Span;

        // Nearly every field has a small number, and holds less than 128 bytes.
        if (bytes[position..] is [>= 8 and < 0x80 and var small, < 0x80 and var size, .. var rest]
            && (WireType)(small & 7) == WireType.Delimited && size <= rest.Length)
        {
            Current = new WireField(small >> 3, 0, message.Slice(position + 2, size));
            position += 2 + size;
            return true;
        }

        var tag = ReadVarint(bytes);
        var number = tag is >= 8 and <= uint.MaxValue ? (int)(tag >> 3) : throw Malformed();
        Current = (WireType)(tag & 7) switch
        {
            WireType.Varint => new WireField(number, ReadVarint(bytes), default),
            WireType.Fixed64 => new WireField(number, BinaryPrimitives.ReadUInt64LittleEndian(Take(8).Span), default),
            WireType.Delimited => new WireField(number, 0, Take(ReadVarint(bytes))),
            WireType.Fixed32 => new WireField(number, BinaryPrimitives.ReadUInt32LittleEndian(Take(4).Span), default),
            _ => throw Malformed(),
        };
        return true;
    }

    private static bool HasOtherKey(ReadOnlySpan<byte> entry, ReadOnlySpan<byte> key) =>
        entry is [FirstFieldTag, < 0x80 and var size, .. var rest] && (size != key.Length || !rest.StartsWith(key));

    private static InvalidDataException Malformed() => new("This is not a well-formed protobuf message.");

    private ulong ReadVarint(ReadOnlySpan<byte> bytes)
    {
        ulong value = 0;
        for (var index = 0; position < bytes.Length && index < MaxVarintBytes; index++)
        {
            var next = bytes[position++];
            value |= (ulong)(next & 0x7F) << (7 * index);
            if (next < 0x80)
            {
                return value;
            }
        }

        throw Malformed();
    }

    private ReadOnlyMemory<byte> Take(ulong length)
    {
        if (length > (ulong)(message.Length - position))
        {
            throw Malformed();
        }

        var taken = message.Slice(position, (int)length);
        position += taken.Length;
        return taken;
    }
}
