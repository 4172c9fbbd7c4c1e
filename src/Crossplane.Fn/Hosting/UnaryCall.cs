using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace Crossplane.Fn.Hosting;

/// <summary>
/// One message in and one out, framed as gRPC's PROTOCOL-HTTP2.md has it. Grpc.AspNetCore does the same, but its routing and
/// its state for each call add a fifth to a function's memory.
/// </summary>
internal sealed class UnaryCall(HttpContext http)
{
    private const int PrefixBytes = 5;

    /// <summary>How long the caller will wait, up to a day; null if it does not say.</summary>
    public TimeSpan? Timeout =>
        $"{http.Request.Headers.GrpcTimeout}" is [.. var digits, var unit]
        && uint.TryParse(digits, CultureInfo.InvariantCulture, out var count)
        && SecondsIn(unit) is { } seconds
            ? TimeSpan.FromSeconds(Math.Min(count * seconds, TimeSpan.SecondsPerDay))
            : null;

    /// <exception cref="RpcException">The message is cut short, too large, or compressed in a way that is not known.</exception>
    public async ValueTask<byte[]> ReadAsync(int maxBytes)
    {
        var reader = http.Request.BodyReader;
        var received = await ReceiveAsync(PrefixBytes);
        var (isCompressed, size) = PrefixOf(received);
        reader.AdvanceTo(received.GetPosition(PrefixBytes));
        if (size > maxBytes)
        {
            throw TooLarge();
        }

        // Room is made only for bytes that have come, whatever size was announced.
        received = await ReceiveAsync((int)size);
        var message = received.Slice(0, size).ToArray();
        reader.AdvanceTo(received.End);
        return isCompressed ? Expand(message, maxBytes) : message;
    }

    public void Answer(ReadOnlySpan<byte> message)
    {
        Span<byte> prefix = stackalloc byte[PrefixBytes];
        BinaryPrimitives.WriteInt32BigEndian(prefix[1..], message.Length);
        http.Response.ContentType = "application/grpc";
        http.Response.BodyWriter.Write(prefix);
        http.Response.BodyWriter.Write(message);
        http.Response.AppendTrailer("grpc-status", "0");
    }

    public void Fail(Status status)
    {
        http.Response.ContentType = "application/grpc";
        http.Response.Headers.GrpcStatus = $"{(int)status.StatusCode}";
        http.Response.Headers.GrpcMessage = Uri.EscapeDataString(status.Detail);
    }

    private static double? SecondsIn(char unit) => unit switch
    {
        'H' => 3600,
        'M' => 60,
        'S' => 1,
        'm' => 1e-3,
        'u' => 1e-6,
        'n' => 1e-9,
        _ => null,
    };

    private static (bool IsCompressed, uint Size) PrefixOf(ReadOnlySequence<byte> received)
    {
        Span<byte> prefix = stackalloc byte[PrefixBytes];
        received.Slice(0, PrefixBytes).CopyTo(prefix);
        return (prefix[0] != 0, BinaryPrimitives.ReadUInt32BigEndian(prefix[1..]));
    }

    private static RpcException TooLarge() =>
        new(new Status(StatusCode.ResourceExhausted, "The request is too large. Raise the function's --max-recv-message-size."));

    private async ValueTask<ReadOnlySequence<byte>> ReceiveAsync(int count)
    {
        var received = (await http.Request.BodyReader.ReadAtLeastAsync(count)).Buffer;
        if (received.Length < count)
        {
            http.Request.BodyReader.AdvanceTo(received.End);
            throw new RpcException(new Status(StatusCode.Internal, "The request ends before its message does."));
        }

        return received;
    }

    private byte[] Expand(byte[] message, int maxBytes)
    {
        using Stream compressed = $"{http.Request.Headers.GrpcEncoding}" switch
        {
            "gzip" => new GZipStream(new MemoryStream(message), CompressionMode.Decompress),
            "deflate" => new ZLibStream(new MemoryStream(message), CompressionMode.Decompress),
            _ => throw new RpcException(new Status(StatusCode.Unimplemented, "Compress with gzip or deflate, or not at all.")),
        };
        var expanded = new ArrayBufferWriter<byte>();
        while (compressed.Read(expanded.GetSpan(4096)) is > 0 and var count)
        {
            expanded.Advance(count);
            if (expanded.WrittenCount > maxBytes)
            {
                throw TooLarge();
            }
        }

        return expanded.WrittenSpan.ToArray();
    }
}
