using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>An OTLP endpoint on loopback. It keeps the raw protobuf, in which every string stands as it is.</summary>
internal sealed class TraceReceiver : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> exports = new();
    private readonly WebApplication server;

    private TraceReceiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        server = builder.Build();
        server.Run(async http =>
        {
            using var body = new StreamReader(http.Request.Body, Encoding.Latin1);
            exports.Enqueue(await body.ReadToEndAsync());
        });
    }

    public string Received => string.Concat(exports);

    public Dictionary<string, string?> Variables => new()
    {
        ["OTEL_EXPORTER_OTLP_ENDPOINT"] = server.Urls.Single(),
        ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
        ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
    };

    public static async Task<TraceReceiver> StartAsync()
    {
        var receiver = new TraceReceiver();
        await receiver.server.StartAsync();
        return receiver;
    }

    public Task WaitForAsync(params string[] texts) =>
        Eventually.True(() => texts.All(Received.Contains), $"spans with {string.Join(", ", texts)} are exported");

    public ValueTask DisposeAsync() => server.DisposeAsync();
}
