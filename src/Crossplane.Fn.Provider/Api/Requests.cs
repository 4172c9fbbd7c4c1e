using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Provider.Api;

/// <summary>What the routes read from a request.</summary>
internal static class Requests
{
    public static async Task<T> ReadAsync<T>(this HttpRequest request, JsonTypeInfo<T> shape, CancellationToken ct) =>
        await JsonSerializer.DeserializeAsync(request.Body, shape, ct) ?? throw new JsonException();

    /// <summary>Looks at the start of the body, and leaves it to be read.</summary>
    public static async Task<bool> HasBodyAsync(this HttpRequest request, CancellationToken ct)
    {
        var start = await request.BodyReader.ReadAsync(ct);
        var isEmpty = start.Buffer.IsEmpty;
        request.BodyReader.AdvanceTo(start.Buffer.Start);
        return !isEmpty;
    }

    /// <summary>
    /// The reservation's token, from the body or the query. Tokens that differ cannot all be the holder's, so they are joined
    /// into text that matches no token, and the request is refused.
    /// </summary>
    public static string TokenWith(this HttpRequest request, string? inBody) => string.Join(
        ' ',
        request.Query["reservationToken"].Append(inBody)
            .Where(token => !string.IsNullOrEmpty(token))
            .Distinct(StringComparer.OrdinalIgnoreCase));

    /// <summary>For the history. All callers share one token, so their address is all that we know of them.</summary>
    public static string Actor(this HttpRequest request) => request.HttpContext.Connection.RemoteIpAddress switch
    {
        { IsIPv4MappedToIPv6: true } mapped => $"API caller at {mapped.MapToIPv4()}",
        var address => $"API caller at {address}",
    };
}
