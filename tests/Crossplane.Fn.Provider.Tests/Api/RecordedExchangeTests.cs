using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Provider.Tests.Api;

/// <summary>Replays what the Go service was asked, and expects its replies, except where they were its faults.</summary>
public sealed partial class RecordedExchangeTests
{
    [Fact]
    [NeedsUpstreamData]
    public async Task Every_recorded_exchange_replays()
    {
        var lines = await File.ReadAllLinesAsync(Upstream.PathOf("recorded/pdm/exchanges.jsonl"));
        var exchanges = lines.Select(line => JsonNode.Parse(line)!).ToList();
        await using var rig = await PoolRig.OnDynadotAsync();
        rig.Dynadot.AddZone("other.example");
        var api = await PoolApiClient.StartAsync(
            rig, ("DYNADOT_MANAGED_DOMAINS", "Pool.Example, other.example"), ("PDM_SWEEPER_INTERVAL", "1h"));
        var tokens = new Dictionary<string, string>();
        await Eventually.True(() => rig.Dynadot.Calls.Count == 2, "the first sweep is over");

        foreach (var exchange in exchanges)
        {
            var (name, request) = ((string)exchange["case"]!, exchange["request"]!);
            await SetTheSceneAsync(rig, name);
            var body = request["body"] is JsonObject json
                ? tokens.Aggregate(json.ToJsonString(), (text, token) => text.Replace(token.Key, token.Value))
                : (string?)request["body"];
            var reply = await api.SendAsync((string)request["method"]!, (string)request["path"]!, body);
            if (reply.Status == 201)
            {
                tokens[(string)exchange["body"]!["reservationToken"]!] = reply["reservationToken"]!;
            }

            var (status, expected) = Corrected(name, exchange, exchanges);
            Assert.Equal((name, status), (name, reply.Status));
            AssertHolds(expected, reply.Body, name);
        }

        Assert.Equal(5, tokens.Count);
    }

    private static async Task SetTheSceneAsync(PoolRig rig, string name)
    {
        if (name == "expired")
        {
            await rig.Database.QueryAsync("UPDATE pool_allocations SET expires_at = now() WHERE subdomain = 'late'");
        }

        // Reads work at first, as they must for a record to be at stake when the name is released.
        var isDown = name.EndsWith("DNS is down", StringComparison.Ordinal);
        var outage = new DynadotFault { Body = "", BodyStatus = 503 };
        rig.Dynadot.Faults = call =>
            isDown && (call.IsWrite || name.StartsWith("release", StringComparison.Ordinal)) ? outage : null;
    }

    private static (int Status, JsonNode Body) Corrected(string name, JsonNode exchange, List<JsonNode> exchanges)
    {
        var body = exchange["body"]!.DeepClone();
        foreach (var allocation in body["allocations"]?.AsArray() ?? [])
        {
            allocation!["reservationToken"] = null;
        }

        if (name == "list")
        {
            // One name is still held because its records may remain, and the bad address never made the other active.
            var allocations = body["allocations"]!.AsArray();
            allocations.Insert(2, JsonNode.Parse("""{"subdomain": "pending", "dns": "releasing"}"""));
            allocations[3] = JsonNode.Parse("""{"subdomain": "typo", "state": "reserved", "loadBalancerIP": null}""");
        }

        return name switch
        {
            "FAULT: the holder's retry is refused" =>
                (200, exchanges.First(other => (string?)other["case"] == "commit")["body"]!),
            "FAULT: a reserved name gives 500" => (422, new JsonObject { ["error"] = "reserved" }),
            "FAULT: any text passes as an address" => (422, new JsonObject { ["error"] = "invalid-lb-ip" }),
            _ => ((int)exchange["status"]!, body),
        };
    }

    /// <summary>Every expected field is there. Prose, times and tokens need only have the right form.</summary>
    private static void AssertHolds(JsonNode? expected, JsonNode? actual, string place)
    {
        switch (expected)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertHolds(field.Value, actual?[field.Key], $"{place}/{field.Key}"));
                break;
            case JsonArray items:
                Assert.Equal((place, items.Count), (place, actual!.AsArray().Count));
                Assert.All(items.Zip(actual.AsArray()), pair => AssertHolds(pair.First, pair.Second, place));
                break;
            default:
                Assert.Equal((place, FormOf(expected, place)), (place, FormOf(actual, place)));
                break;
        }
    }

    private static string? FormOf(JsonNode? value, string place) => place.Split('/')[^1] switch
    {
        _ when value is null => null,
        "detail" or "warning" => value.ToString() == "" ? "" : "prose",
        "reservedAt" or "expiresAt" or "reservationToken" => HexDigit().Replace(value.ToString(), "0"),
        _ => value.ToJsonString(),
    };

    [GeneratedRegex("[0-9a-f]")]
    private static partial Regex HexDigit();
}
