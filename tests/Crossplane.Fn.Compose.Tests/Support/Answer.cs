using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests;

/// <summary>A response, in the shapes that tests ask about.</summary>
internal sealed class Answer(Verdict verdict)
{
    public FunctionResponse Response => verdict.Response;

    public IReadOnlyList<Refusal> Refusals => verdict.Refusals;

    public string[] Keys => [.. Response.Resources.Keys];

    public bool IsReady => !Response.IsFatal && Response.Composite.Ready == true;

    public JsonNode Status => Response.Composite.Status.ToJsonNode() ?? new JsonObject();

    public JsonNode StatusWithConditions
    {
        get
        {
            var status = Status;
            status["conditions"] = new JsonArray([.. Response.Conditions.Select(condition => new JsonObject
            {
                ["type"] = condition.Type,
                ["status"] = condition.Status.ToString(),
                ["reason"] = condition.Reason,
                ["message"] = condition.Message,
            })]);
            return status;
        }
    }

    /// <summary>What the user's Secret holds, in either flavour.</summary>
    public Dictionary<string, string> Connection =>
        Response.Resources.Values.FirstOrDefault(resource => resource.Kind == "Secret") is { } secret
        ? secret.Body["data"].Fields().ToDictionary(entry => entry.Key, entry => Decode(entry.Value))
        : Response.Composite.ConnectionDetails.Keys.ToDictionary(
            key => key,
            key => Response.Composite.ConnectionDetail(key) ?? "");

    public JsonNode this[string key] => Response.Resources[key].Body.ToJsonNode()!;

    public JsonNode Manifest(string key) => this[key]["spec"]!["forProvider"]!["manifest"]!;

    public JsonNode SpecOf(string key) => Manifest(key)["spec"]!;

    public Condition Condition(string type) => Response.Conditions.Single(condition => condition.Type == type);

    public void AssertFatal(string field, string words) => AssertRefused(field, words, isFatal: true);

    public void AssertHeldBack(string field, string words) => AssertRefused(field, words, isFatal: false);

    public void AssertUnready(string reason, string words)
    {
        var condition = Response.Conditions.Single(
            condition => condition.Type is "DatabaseReady" or "DNSPublished" or "ResourcesReady");
        Assert.False(Response.Composite.Ready);
        Assert.Equal(
            (ConditionStatus.False, reason, Target.CompositeAndClaim),
            (condition.Status, condition.Reason, condition.Target));
        Assert.Contains(words, condition.Message);
    }

    private static string Decode(ValueView base64) =>
        System.Text.Encoding.UTF8.GetString(Convert.FromBase64String(base64.AsText()!));

    private void AssertRefused(string field, string words, bool isFatal)
    {
        var accepted = Condition("Accepted");
        Assert.Equal(field, Assert.Single(Refusals).Field);
        Assert.Equal(
            (isFatal, ConditionStatus.False, Target.CompositeAndClaim),
            (Response.IsFatal, accepted.Status, accepted.Target));
        Assert.Contains(words, accepted.Message);
    }
}

internal static class JsonAssertions
{
    public static void Is(this JsonNode? actual, string yaml) =>
        Assert.True(
            JsonNode.DeepEquals(Yaml.ParseAll(yaml).SingleOrDefault(), actual),
            $"Expected {yaml}, got {actual?.ToJsonString()}");

    public static JsonNode? At(this JsonNode? node, string path) =>
        path.Split('/').Aggregate(node, (parent, step) => parent is JsonArray list ? list[int.Parse(step, null)] : parent?[step]);
}
