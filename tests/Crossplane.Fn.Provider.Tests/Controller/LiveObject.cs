using System.Text.Json.Nodes;
using Crossplane.Fn.Testing.Kubernetes;
using Xunit.Sdk;

namespace Crossplane.Fn.Provider.Tests.Controller;

/// <summary>An object in the cluster, as its author watches it.</summary>
internal sealed record LiveObject(KubeClient Kube, string Path)
{
    public static async Task<LiveObject> CreateAsync(KubeClient kube, JsonObject manifest) =>
        new(kube, await kube.CreateAsync(manifest));

    public static JsonNode? ConditionOf(JsonObject item, string type) =>
        item["status"]?["conditions"]?.AsArray().FirstOrDefault(condition => (string?)condition!["type"] == type);

    public Task<JsonObject> GetAsync() => Kube.GetAsync(Path);

    public Task PatchAsync(string yaml) => Kube.PatchAsync(Path, yaml);

    public Task DeleteAsync() => Kube.DeleteAsync(Path);

    public Task GoneAsync() => Eventually.True(async () => await Kube.FindAsync(Path) is null, $"{Path} is gone");

    public async Task DeleteAndWaitAsync()
    {
        await DeleteAsync();
        await GoneAsync();
    }

    public Task<JsonObject> ReadyAsync() => ConditionAsync("Ready", "Available");

    /// <summary>Waits for a condition that describes the current generation.</summary>
    public Task<JsonObject> ConditionAsync(string type, string reason, string message = "") => UntilAsync(
        item => ConditionOf(item, type) is { } condition
            && (string?)condition["reason"] == reason
            && ((string?)condition["message"] ?? "").Contains(message, StringComparison.Ordinal)
            && JsonNode.DeepEquals(condition["observedGeneration"], item["metadata"]!["generation"]),
        $"{type} is {reason} with '{message}'");

    public Task<JsonObject> FailsWithAsync(string message) => ConditionAsync("Synced", "ReconcileError", message);

    public async Task<JsonObject> UntilAsync(Func<JsonObject, bool> holds, string what, TimeSpan? patience = null)
    {
        JsonObject? item = null;
        try
        {
            await Eventually.True(async () => (item = await Kube.FindAsync(Path)) is not null && holds(item), what, patience);
            return item!;
        }
        catch (TrueException error)
        {
            throw FailException.ForFailure($"{error.Message} The status of {Path} is {item?["status"]}");
        }
    }

    /// <summary>Waits for an event such as "Normal CreatedExternalResource".</summary>
    public async Task EventAsync(string typeAndReason)
    {
        var metadata = (await GetAsync())["metadata"]!;
        var events = $"/api/v1/namespaces/{metadata["namespace"] ?? "default"}/events";
        await Eventually.True(async () => (await Kube.ListAsync(events)).Exists(Matches), $"there is an event {typeAndReason}");

        bool Matches(JsonObject item) =>
            JsonNode.DeepEquals(item["involvedObject"]!["uid"], metadata["uid"])
            && $"{item["type"]} {item["reason"]}" == typeAndReason;
    }
}
