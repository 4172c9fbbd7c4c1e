using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Provider.Tests.Api;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>One caller's way to the pool API: through either replica, and over a network that loses or delays replies.</summary>
internal sealed class UnreliableApi(HttpClient http, int[] ports, Random random, Tally tally)
{
    /// <summary>Repeats the call until it has a definite answer, as the API invites its callers to.</summary>
    public async Task<ApiReply> CallAsync(HttpMethod method, string route, object? body, CancellationToken ct)
    {
        ApiReply? reply = null;
        await Eventually.True(
            async () => (reply = await TryAsync(method, route, body, ct)) is not null, $"{route} {body} is answered");
        tally.CountOperation($"{route.Split('?')[0]} {reply!.Status} {reply["error"]}");
        return reply;
    }

    /// <summary>Null if the caller cannot know whether the call took effect.</summary>
    private async Task<ApiReply?> TryAsync(HttpMethod method, string route, object? body, CancellationToken ct)
    {
        var url = $"http://127.0.0.1:{ports[random.Next(ports.Length)]}{PoolApiClient.PoolPath}/{route}";
        using var request = new HttpRequestMessage(method, url);
        request.Content = body is null ? null : new StringContent(JsonSerializer.Serialize(body));
        try
        {
            using var response = await http.SendAsync(request, ct);
            var (status, text) = ((int)response.StatusCode, await response.Content.ReadAsStringAsync(ct));
            Assert.True(status is < 500 or 503, $"{route} {body} answered {status}: {text}");
            return status != 503 && await ArrivesAsync(ct) ? new ApiReply(status, JsonNode.Parse(text)!.AsObject()) : null;
        }
        catch (Exception e) when (e is HttpRequestException or SocketException)
        {
            return null;
        }
    }

    private async Task<bool> ArrivesAsync(CancellationToken ct)
    {
        var roll = random.Next(100);
        if (roll < 4)
        {
            tally.Count(roll < 2 ? "fault: API reply lost" : "fault: API reply delayed");
            await Task.Delay(random.Next(500), ct);
        }

        return roll >= 2;
    }
}
