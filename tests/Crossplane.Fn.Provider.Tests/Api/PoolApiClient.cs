using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Provider.Api;

namespace Crossplane.Fn.Provider.Tests.Api;

internal sealed record ApiReply(int Status, JsonObject Body)
{
    public string? this[string field] => Body[field]?.ToString();

    public (int, string?) Error => (Status, this["error"]);
}

/// <summary>A pool API on Kestrel, and calls to it.</summary>
internal sealed class PoolApiClient(PoolServer server, int port) : IAsyncDisposable
{
    public const string PoolPath = "/api/v1/pool/pool.example";

    public HttpClient Http { get; } = new() { BaseAddress = new Uri($"http://127.0.0.1:{port}") };

    public static async Task<PoolApiClient> StartAsync(PoolRig rig, params (string Name, string Value)[] more)
    {
        var port = Loopback.FreePort();
        var server = new PoolServer(
            PoolRig.With(
                rig.Variables, [("PORT", port.ToString(CultureInfo.InvariantCulture)), ("PDM_LOG_LEVEL", "error"), .. more]));

        // Migrating on a busy machine could use up the first request's time.
        await rig.Pools.Database.PingAsync(default);
        await server.StartAsync();
        return rig.Own(new PoolApiClient(server, port));
    }

    public async Task<ApiReply> SendAsync(string method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        request.Content = body is null ? null : new StringContent(body as string ?? JsonSerializer.Serialize(body));
        using var response = await Http.SendAsync(request);
        return new ApiReply((int)response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!.AsObject());
    }

    public Task<ApiReply> CheckAsync(string subdomain) => SendAsync("GET", $"{PoolPath}/check?sub={subdomain}");

    public Task<ApiReply> ReserveAsync(string subdomain) => SendAsync("POST", $"{PoolPath}/reserve", new { subdomain });

    public Task<ApiReply> CommitAsync(ApiReply reserved, string address = PoolRig.Address) => SendAsync(
        "POST",
        $"{PoolPath}/commit",
        new { subdomain = reserved["subdomain"], reservationToken = reserved["reservationToken"], loadBalancerIP = address });

    public Task<ApiReply> ReleaseAsync(string subdomain) => SendAsync("DELETE", $"{PoolPath}/release?sub={subdomain}");

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await server.DisposeAsync();
    }
}
