using System.Net;
using System.Net.Sockets;
using System.Text;
using static Crossplane.Fn.Provider.Tests.Api.PoolApiClient;

namespace Crossplane.Fn.Provider.Tests.Faults;

[NeedsPrograms]
public sealed class OversizedRequestTests
{
    private const int HeapLimit = 64 * 1024 * 1024;

    private readonly int port = Loopback.FreePort();

    [Fact]
    public async Task Oversized_and_deeply_nested_requests_are_refused_under_a_memory_cap()
    {
        await using var rig = await PoolRig.OnDynadotAsync();
        var variables = PoolRig.With(rig.Variables, ("PORT", $"{port}"), ("DOTNET_GCHeapHardLimit", $"{HeapLimit:x}"));
        using var server = new ChildProcess(ChildProcess.Built("provider-dynadot"), ["pool", "serve"], variables!);
        await Eventually.True(() => server.Output.Contains("Serving the pool API", StringComparison.Ordinal), "it serves");

        var filler = new string('a', 64 * 1024);
        var twiceTheHeap = Enumerable.Repeat(filler, 2 * HeapLimit / filler.Length);
        string[] nested =
            [new('[', 16_000), "{\"x\":" + new string('[', 16_000), string.Concat(Enumerable.Repeat("{\"x\":", 3200))];
        foreach (var route in new[] { $"POST {PoolPath}/reserve", $"POST {PoolPath}/commit", $"DELETE {PoolPath}/release" })
        {
            var head = $"{route} HTTP/1.1\r\nHost: pool.example\r\n";
            Assert.Equal("413", await StatusOfAsync($"{head}Content-Length: {2 * HeapLimit}\r\n\r\n", twiceTheHeap));
            Assert.Equal(
                "413",
                await StatusOfAsync(
                    $"{head}Transfer-Encoding: chunked\r\n\r\n{2 * HeapLimit:x}\r\n{{\"subdomain\":\"", twiceTheHeap));
            Assert.Equal("431", await StatusOfAsync($"{head}X-Filler: ", twiceTheHeap));
            Assert.Equal("414", await StatusOfAsync($"{route}?sub=", twiceTheHeap));
            foreach (var body in nested)
            {
                Assert.Equal("400", await StatusOfAsync($"{head}Content-Length: {body.Length}\r\n\r\n", [body]));
            }
        }

        await Eventually.True(
            async () => await StatusOfAsync($"GET {PoolPath}/list HTTP/1.1\r\nHost: pool.example\r\n\r\n", []) == "200",
            "it answers an ordinary request");
        Assert.DoesNotContain("Exception", server.Output + server.Error, StringComparison.Ordinal);
    }

    /// <summary>Reads while it sends, since the refusal comes long before the request's end. HttpClient would miss it.</summary>
    private async Task<string?> StatusOfAsync(string start, IEnumerable<string> rest)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        var stream = client.GetStream();
        using var reader = new StreamReader(stream);
        using var answered = new CancellationTokenSource();
        var statusLine = reader.ReadLineAsync();
        var sending = Task.Run(async () =>
        {
            foreach (var piece in rest.Prepend(start))
            {
                await stream.WriteAsync(Encoding.ASCII.GetBytes(piece), answered.Token);
            }
        });

        var status = (await statusLine.WaitAsync(Eventually.Patience))?.Split(' ')[1];
        await answered.CancelAsync();
        await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return status;
    }
}
