using Crossplane.Fn.Allocator.Store;

namespace Crossplane.Fn.Allocator.Dns;

/// <summary>
/// Calls about one zone, made under its lock and at the account's pace, which all processes share through the store.
/// </summary>
internal sealed class DnsChannel(DnsClient client, ZoneLock held, TimeProvider time)
{
    public string Pool => held.Pool;

    /// <summary>What the store knows about the account at the DNS host.</summary>
    public DnsAccount Account { get; } = new(held);

    public async Task<T> ReadAsync<T>(Func<HttpRequestMessage> request, ReplyReader<T> read, CancellationToken ct) =>
        await client.ReadRetries.ExecuteAsync(
            async token => client.Traits.Account is null
                ? await SendAsync("read", request(), read)
                : await SendInTurnAsync("read", request(), read, token),
            ct);

    public Task WriteAsync<T>(Func<HttpRequestMessage> request, ReplyReader<T> read, CancellationToken ct) =>
        SendInTurnAsync("write", request(), read, ct);

    private async Task<T> SendInTurnAsync<T>(
        string operation, HttpRequestMessage request, ReplyReader<T> read, CancellationToken ct)
    {
        // If this process dies or loses the lock mid-call, the mark keeps the next holder out until the call has had its effect.
        await held.WaitUntilIdleAsync(ct);
        request.Content = new ExpiringContent(request.Content, client.Timeout, time);
        await held.MarkBusyAsync(client.LongestCall, CancellationToken.None);
        var pause = client.Traits.Pause;
        try
        {
            return await SendAsync(operation, request, read);
        }
        catch (DnsException e) when (e.RetryAfter > pause)
        {
            pause = e.RetryAfter.Value;
            throw;
        }
        finally
        {
            await held.MarkBusyAsync(pause, CancellationToken.None);
        }
    }

    private async Task<T> SendAsync<T>(string operation, HttpRequestMessage request, ReplyReader<T> read)
    {
        using (request)
        {
            var call = client.SendAsync(Pool, operation, request, read);
            await held.KeepAliveDuringAsync(call);
            return await call;
        }
    }
}
