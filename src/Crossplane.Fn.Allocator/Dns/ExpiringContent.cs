using System.Net;

namespace Crossplane.Fn.Allocator.Dns;

/// <summary>
/// A body that will not be sent once its time is up. A process that wakes from a stall may have lost the zone's lock long ago,
/// and this is the last of our code to run before its request leaves.
/// </summary>
internal sealed class ExpiringContent : HttpContent
{
    private readonly HttpContent content;
    private readonly Func<bool> hasExpired;

    public ExpiringContent(HttpContent? content, TimeSpan lifetime, TimeProvider time)
    {
        this.content = content ?? new ByteArrayContent([]);
        Headers.ContentType = this.content.Headers.ContentType;

        // The steady clock stands still while a machine sleeps, and the other can be set back.
        var (start, end) = (time.GetTimestamp(), time.GetUtcNow() + lifetime);
        hasExpired = () => time.GetElapsedTime(start) > lifetime || time.GetUtcNow() > end;
    }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override Task SerializeToStreamAsync(
        Stream stream, TransportContext? context, CancellationToken cancellationToken) =>
        hasExpired() ? throw new IOException("The request has expired.") : content.CopyToAsync(stream, cancellationToken);

    protected override bool TryComputeLength(out long length)
    {
        length = content.Headers.ContentLength!.Value;
        return true;
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }
}
