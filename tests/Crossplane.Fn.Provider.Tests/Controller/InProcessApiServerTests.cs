using System.Text;
using System.Text.Json.Nodes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

/// <summary>Holds the in-process API server to what a real one was recorded saying.</summary>
public sealed class InProcessApiServerTests
{
    private static readonly string[] Generated = ["resourceVersion", "uid", "continue"];
    private static readonly string[] NotImitated = ["managedFields", "remainingItemCount"];

    // What the recorded server generated, and what ours did in its place.
    private readonly Dictionary<string, string> counterparts = [];

    [Fact]
    [NeedsUpstreamData]
    public async Task Replays_the_recorded_exchanges()
    {
        var exchanges = Directory.GetFiles(Upstream.PathOf("recorded/apiserver"), "*.request.http")
            .Select(file => file[..^".request.http".Length])
            .ToDictionary(stem => int.Parse(Path.GetFileName(stem).AsSpan(0, 2), provider: null));
        await using var server = await InProcessApiServer.StartAsync();
        using var http = new HttpClient { BaseAddress = server.Address };

        // Discovery (2) and the conflicts of server-side apply (23) are not imitated. The long watch (4) saw all that follows it.
        foreach (var number in exchanges.Keys.Order().Except([2, 4, 23]).Append(4))
        {
            await ReplayAsync(http, exchanges[number]);
        }

        Assert.Equal(39, exchanges.Count);
    }

    private static (string[] Head, string Body) Read(string file)
    {
        var parts = File.ReadAllText(file).Split("\r\n\r\n", 2);
        return (parts[0].Split("\r\n"), parts[1]);
    }

    private static JsonArray Changes(string lines) =>
    [
        .. lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)
            .Where(change => (string?)change["type"] != "BOOKMARK"),
    ];

    private async Task ReplayAsync(HttpClient http, string stem)
    {
        var (head, body) = Read(stem + ".request.http");
        var (method, target) = (head[0].Split(' ')[0], head[0].Split(' ')[1].Replace("timeoutSeconds=70", "timeoutSeconds=1"));
        foreach (var (recorded, ours) in counterparts)
        {
            target = target.Replace($"={recorded}", $"={ours}");
            body = body.Replace($"\"{recorded}\"", $"\"{ours}\"");
        }

        // A forced apply of one field does what a merge patch does.
        var mediaType = method == "PATCH" ? "application/merge-patch+json" : "application/json";
        using var request = new HttpRequestMessage(new HttpMethod(method), target);
        request.Content = body == "" ? null : new StringContent(body, Encoding.UTF8, mediaType);
        using var response = await http.SendAsync(request);
        var reply = await response.Content.ReadAsStringAsync();

        var name = Path.GetFileName(stem);
        var expected = Read(stem + ".response.http");
        Assert.Equal($"{name} {expected.Head[0].Split(' ')[1]}", $"{name} {(int)response.StatusCode}");
        if (File.Exists(stem + ".events.jsonl"))
        {
            Compare(Changes(File.ReadAllText(stem + ".events.jsonl")), Changes(reply), name);
            Assert.Equal(expected.Body.Contains("BOOKMARK"), reply.Contains("BOOKMARK"));
        }
        else if (!name.EndsWith("create-crd", StringComparison.Ordinal))
        {
            Compare(JsonNode.Parse(expected.Body), JsonNode.Parse(reply), name);
        }
    }

    private void Compare(JsonNode? recorded, JsonNode? ours, string path)
    {
        switch (recorded)
        {
            case JsonObject fields:
                foreach (var name in NamesToCompare(fields, Assert.IsType<JsonObject>(ours)))
                {
                    Compare(fields[name], ours[name], $"{path}.{name}");
                }

                break;
            case JsonArray items:
                Assert.Equal($"{path} {items.Count}", $"{path} {ours?.AsArray().Count}");
                Assert.All(items.Index(), item => Compare(item.Item, ours![item.Index], $"{path}[{item.Index}]"));
                break;
            case not null when path.EndsWith("Timestamp", StringComparison.Ordinal):
                Assert.Matches(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$", (string?)ours);
                break;
            case not null when Generated.Contains(path.Split('.')[^1]) && (string)recorded! != "":
                counterparts.TryAdd((string)recorded!, (string)ours!);
                Assert.Equal($"{path} {counterparts[(string)recorded!]}", $"{path} {ours}");
                break;
            default:
                Assert.Equal($"{path} {recorded}", $"{path} {ours}");
                break;
        }
    }

    private static IEnumerable<string> NamesToCompare(JsonObject recorded, JsonObject ours) => (string?)recorded["kind"] switch
    {
        "Status" => ["kind", "status", "reason", "code"],
        "WidgetList" => ["metadata", "items"],
        _ => recorded.Concat(ours).Select(field => field.Key).Distinct().Except(NotImitated),
    };
}
