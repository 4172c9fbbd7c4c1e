using Crossplane.Fn.Testing.Kubernetes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Crossplane.Fn.Testing;

public sealed record PowerDnsCall(string Method, string Path)
{
    public bool IsWrite => Method != "GET";
}

/// <summary>What goes wrong with one call.</summary>
public sealed record PowerDnsFault
{
    /// <summary>Awaited before the call is passed on, which it is even if the caller has gone.</summary>
    public Func<Task>? Before { get; init; }

    /// <summary>The call takes effect, and the connection is then cut.</summary>
    public bool CutsConnection { get; init; }

    /// <summary>Sent in place of passing the call on.</summary>
    public (int Status, string Body)? Reply { get; init; }
}

/// <summary>Stands between a client and the API of a real PowerDNS, where a network would.</summary>
public sealed class PowerDnsProxy : IAsyncDisposable
{
    private readonly WebApplication app = LoopbackServer.Create();
    private readonly Lock gate = new();
    private readonly HttpClient server;

    private PowerDnsProxy(PowerDnsServer powerDns) => server = new HttpClient { BaseAddress = new Uri(powerDns.Url) };

    public string Url => app.Urls.Single();

    public Func<PowerDnsCall, PowerDnsFault?> Faults { get; set; } = _ => null;

    /// <summary>Awaited after each write, before its reply is passed back.</summary>
    public Func<Task> AfterWrite { get; set; } = () => Task.CompletedTask;

    public static async Task<PowerDnsProxy> StartAsync(PowerDnsServer powerDns)
    {
        var proxy = new PowerDnsProxy(powerDns);
        proxy.app.Run(proxy.PassOnAsync);
        await proxy.app.StartAsync();
        return proxy;
    }

    /// <summary>Makes the next matching call go wrong, and no other.</summary>
    public void FailOnce(Func<PowerDnsCall, bool> matches, PowerDnsFault fault)
    {
        var hasFailed = false;
        Faults = call =>
        {
            var fails = !hasFailed && matches(call);
            hasFailed |= fails;
            return fails ? fault : null;
        };
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        server.Dispose();
    }

    private async Task PassOnAsync(HttpContext http)
    {
        var call = new PowerDnsCall(http.Request.Method, $"{http.Request.Path}{http.Request.QueryString}");
        using var reader = new StreamReader(http.Request.Body);
        using var request = new HttpRequestMessage(new HttpMethod(call.Method), call.Path);
        request.Content = new StringContent(await reader.ReadToEndAsync());
        request.Headers.Add("X-API-Key", (string?)http.Request.Headers["X-API-Key"]);
        request.Headers.Add("Accept", (string?)http.Request.Headers.Accept);

        PowerDnsFault fault;
        lock (gate)
        {
            fault = Faults(call) ?? new PowerDnsFault();
        }

        await (fault.Before?.Invoke() ?? Task.CompletedTask);
        var (status, body) = fault.Reply ?? await SendAsync(request);
        await (call.IsWrite ? AfterWrite() : Task.CompletedTask);
        if (fault.CutsConnection)
        {
            http.Abort();
            return;
        }

        http.Response.StatusCode = status;
        await (body == "" ? Task.CompletedTask : http.Response.WriteAsync(body));
    }

    private async Task<(int, string)> SendAsync(HttpRequestMessage request)
    {
        using var response = await server.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
