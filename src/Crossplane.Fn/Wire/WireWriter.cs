using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using Google.Protobuf;

namespace Crossplane.Fn.Wire;

/// <summary>Writes a protobuf message in one pass, so that bytes from a request can be passed on unread.</summary>
internal sealed class WireWriter
{
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(4096);
    private int length;

    /// <summary>The message. Nothing can be written after this.</summary>
    public byte[] Finish()
    {
        var message = buffer.AsSpan(0, length).ToArray();
        ArrayPool<byte>.Shared.Return(buffer);
        buffer = null!;
        return message;
    }

    public void Integer(int field, ulong value)
    {
        Tag(field, WireType.Varint);
        Varint(value);
    }

    public void Double(int field, double value)
    {
        Tag(field, WireType.Fixed64);
        BinaryPrimitives.WriteDoubleLittleEndian(Append(sizeof(double)), value);
    }

    public void Bytes(int field, ReadOnlySpan<byte> value)
    {
        Tag(field, WireType.Delimited);
        Varint((ulong)value.Length);
        value.CopyTo(Append(value.Length));
    }

    /// <summary>Writes nothing for null.</summary>
    public void Text(int field, string? value)
    {
        if (value is not null)
        {
            var size = Encoding.UTF8.GetByteCount(value);
            Tag(field, WireType.Delimited);
            Varint((ulong)size);
            Encoding.UTF8.GetBytes(value, Append(size));
        }
    }

    /// <summary>Opens a nested message, which ends when the scope is disposed.</summary>
    public Scope Message(int field)
    {
        Tag(field, WireType.Delimited);
        Append(1);
        return new Scope(this, length);
    }

    /// <summary>Opens a map entry; its value is field 2.</summary>
    public Scope Entry(int field, string key)
    {
        var entry = Message(field);
        Text(1, key);
        return entry;
    }

    // One byte was set aside for the size; a longer message moves up to make room.
    private void Close(int start)
    {
        var size = length - start;
        if (size < 0x80)
        {
            buffer[start - 1] = (byte)size;
            return;
        }

        var extra = CodedOutputStream.ComputeLengthSize(size) - 1;
        Append(extra);
        buffer.AsSpan(start, size).CopyTo(buffer.AsSpan(start + extra));
        var end = length;
        length = start - 1;
        Varint((ulong)size);
        length = end;
    }

    private void Tag(int field, WireType type) => Varint((ulong)((field << 3) | (int)type));

    private void Varint(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            Append(1)[0] = (byte)(value | 0x80);
        }

        Append(1)[0] = (byte)value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Append(int count)
    {
        if (length + count > buffer.Length)
        {
            Grow(length + count);
        }

        length += count;
        return buffer.AsSpan(length - count, count);
    }

    private void Grow(int least)
    {
        var larger = ArrayPool<byte>.Shared.Rent(Math.Max(buffer.Length * 2, least));
        buffer.AsSpan(0, length).CopyTo(larger);
        ArrayPool<byte>.Shared.Return(buffer);
        buffer = larger;
    }

    public readonly struct Scope(WireWriter writer, int start) : IDisposable
    {
        public void Dispose() => writer.Close(start);
    }
}
