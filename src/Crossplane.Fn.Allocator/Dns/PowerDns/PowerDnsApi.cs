using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.PowerDns;

/// <summary>The calls of the PowerDNS Authoritative HTTP API that we use. Zones are named without a final dot.</summary>
internal sealed class PowerDnsApi(PowerDnsSettings settings, DnsHostTraits traits, DnsChannel channel)
{
    private static PowerDnsJson Json => PowerDnsJson.Default;

    public Task<PowerDnsZone?> FindZoneAsync(string zone, JsonTypeInfo<PowerDnsZone> shape, CancellationToken ct) =>
        FindAsync($"zones/{zone}.", shape, ct);

    /// <summary>Null if there is no server at that address.</summary>
    public Task<List<ListedZone>?> ListZonesAsync(CancellationToken ct) =>
        FindAsync("zones?dnssec=false", Json.ListListedZone, ct);

    public async Task<List<ZoneKey>> ListKeysAsync(string zone, CancellationToken ct) =>
        await FindAsync($"zones/{zone}./cryptokeys", Json.ListZoneKey, ct) ?? [];

    /// <summary>Over all zones, by name and by value. Unlike a read of one host, it shows disabled records too.</summary>
    public async Task<List<SearchHit>> SearchAsync(string pattern, int most, CancellationToken ct) =>
        await FindAsync($"search-data?object_type=all&max={most}&q={Uri.EscapeDataString(pattern)}", Json.ListSearchHit, ct)
        ?? [];

    public Task PatchAsync(string zone, IEnumerable<Rrset> rrsets, CancellationToken ct) =>
        rrsets.ToArray() is [_, ..] all
            ? WriteAsync(HttpMethod.Patch, $"zones/{zone}.", Encode(new(all), Json.PowerDnsPatch), ct)
            : Task.CompletedTask;

    public Task CreateZoneAsync(NewZone zone, CancellationToken ct) =>
        WriteAsync(HttpMethod.Post, "zones", Encode(zone, Json.NewZone), ct);

    public Task DeleteZoneAsync(string zone, CancellationToken ct) => WriteAsync(HttpMethod.Delete, $"zones/{zone}.", null, ct);

    // Serializing to a string or an array would leave buffers of the body's size in the shared pool.
    private static ReadOnlyMemoryContent Encode<T>(T message, JsonTypeInfo<T> shape)
    {
        using var body = new MemoryStream();
        JsonSerializer.Serialize(body, message, shape);
        var content = new ReadOnlyMemoryContent(body.GetBuffer().AsMemory(0, (int)body.Length));
        content.Headers.ContentType = new("application/json", "utf-8");
        return content;
    }

    private Task<T?> FindAsync<T>(string path, JsonTypeInfo<T> shape, CancellationToken ct)
        where T : class => channel.ReadAsync(
        () => Request(HttpMethod.Get, path, null),
        async (status, body, token) => status switch
        {
            HttpStatusCode.OK => await JsonSerializer.DeserializeAsync(body, shape, token) ?? throw new JsonException(),
            HttpStatusCode.NotFound => (T?)null,
            _ => throw await FailureAsync(path, status, body, token),
        },
        ct);

    private Task WriteAsync(HttpMethod method, string path, HttpContent? content, CancellationToken ct) => channel.WriteAsync(
        () => Request(method, path, content),
        async (status, body, token) =>
            status is HttpStatusCode.NoContent or HttpStatusCode.Created
                ? status
                : throw await FailureAsync(path, status, body, token),
        ct);

    private HttpRequestMessage Request(HttpMethod method, string path, HttpContent? content)
    {
        var url = new Uri(settings.Url, $"api/v1/servers/{Uri.EscapeDataString(settings.ServerId)}/{path}");
        var request = new HttpRequestMessage(method, url) { Content = content };
        request.Headers.Accept.Add(new("application/json"));
        request.Headers.TryAddWithoutValidation("X-API-Key", settings.Key);
        return request;
    }

    private async Task<DnsException> FailureAsync(string path, HttpStatusCode status, Stream body, CancellationToken ct)
    {
        async Task<string> ReasonAsync() =>
            DnsClient.Quote((await JsonSerializer.DeserializeAsync(body, Json.PowerDnsError, ct))?.Error, traits);

        var answer = $"PowerDNS answered with HTTP {(int)status}";
        return status switch
        {
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                new(DnsProblemKind.Refused, $"{answer}. Check PDM_PDNS_API_KEY."),
            HttpStatusCode.UnprocessableEntity =>
                new(DnsProblemKind.Refused, $"{answer}: {await ReasonAsync()}.") { MayBeAboutOneName = true },
            HttpStatusCode.Conflict =>
                new(DnsProblemKind.Conflict, "Someone else has just created the name's zone.") { MayBeAboutOneName = true },

            // A child zone can be broken by itself, while the pool's zone and the other names are fine.
            HttpStatusCode.InternalServerError when path != $"zones/{channel.Pool}." =>
                new(DnsProblemKind.Unavailable, $"{answer}.") { MayBeAboutOneName = true },
            HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError =>
                new(DnsProblemKind.Unavailable, $"{answer}."),
            _ => new(DnsProblemKind.Refused, $"{answer}."),
        };
    }
}
