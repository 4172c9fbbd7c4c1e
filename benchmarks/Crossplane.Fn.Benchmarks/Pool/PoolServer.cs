using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Benchmarks.Pool;

/// <summary>A program that serves the pool API for pool.example, and a client of it. An unexpected reply is an error.</summary>
internal sealed class PoolServer(string name, ChildProcess process, int port) : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"http://127.0.0.1:{port}/api/v1/pool/pool.example/"),
    };

    public string Name => name;

    public ChildProcess Process => process;

    public static Task<PoolServer> StartOursAsync(TestDatabase database, Dictionary<string, string> variables) =>
        StartAsync(ChildProcess.Built("provider-dynadot"), ["pool", "serve"], database, variables);

    public static async Task<PoolServer> StartAsync(
        string program, string[] arguments, TestDatabase database, Dictionary<string, string> variables)
    {
        var port = Loopback.FreePort();
        var environment = variables.ToDictionary(variable => variable.Key, string? (variable) => variable.Value);
        environment["PDM_DATABASE_URL"] = database.Url;
        environment["PORT"] = $"{port}";
        var process = new ChildProcess(program, arguments, environment);
        await process.UntilListeningAsync(port);
        return new PoolServer(Path.GetFileName(program), process, port);
    }

    public async Task CheckAsync(string subdomain, bool isFree)
    {
        var reply = await ReadAsync(http.GetAsync($"check?sub={subdomain}"), HttpStatusCode.OK);
        BenchmarkException.ThrowUnless((bool?)reply["available"] == isFree, "A check gave the wrong answer.");
    }

    /// <summary>Returns the token.</summary>
    public async Task<string> ReserveAsync(string subdomain)
    {
        var reply = await ReadAsync(http.PostAsJsonAsync("reserve", new { subdomain }), HttpStatusCode.Created);
        return (string)reply["reservationToken"]!;
    }

    /// <summary>Returns once the name is published.</summary>
    public Task CommitAsync(string subdomain, string reservationToken) => ReadAsync(
        http.PostAsJsonAsync("commit", new { subdomain, reservationToken, loadBalancerIP = "192.0.2.10" }), HttpStatusCode.OK);

    public void Dispose()
    {
        http.Dispose();
        process.Dispose();
    }

    private async Task<JsonNode> ReadAsync(Task<HttpResponseMessage> call, HttpStatusCode expected)
    {
        using var response = await call;
        var body = await response.Content.ReadAsStringAsync();
        return response.StatusCode == expected
            ? JsonNode.Parse(body)!
            : throw new BenchmarkException($"{name} answered {(int)response.StatusCode}: {body}");
    }
}
