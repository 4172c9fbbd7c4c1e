using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Json.Schema;
using Xunit;

namespace Crossplane.Fn.Testing;

/// <summary>
/// Holds objects to the CRDs of every upstream version that serves them, and to ours, with unknown fields refused.
/// </summary>
public static class UpstreamSchemas
{
    private static readonly ConcurrentDictionary<(string, string), Lazy<List<JsonSchema>>> Cache = new();

    // Kinds of Kubernetes itself and of the Prometheus operator, whose schemas are not at hand.
    private static readonly string[] Unchecked = ["Secret", "ConfigMap", "PodMonitor"];

    /// <summary>Fails the test unless the object, and any manifest that it wraps, would be accepted.</summary>
    public static void Check(JsonNode resource)
    {
        var faults = FindFaults(resource);
        Assert.True(faults.Count == 0, $"{string.Join('\n', faults)}\nin {resource.ToJsonString()}");
    }

    public static IReadOnlyList<string> FindFaults(JsonNode resource)
    {
        var root = Upstream.PathOf("schemas");
        var (apiVersion, kind) = ($"{resource["apiVersion"]}", $"{resource["kind"]}");
        if (Unchecked.Contains(kind))
        {
            return [];
        }

        var schemas = Cache.GetOrAdd((apiVersion, kind), _ => new(() => Load(root, apiVersion, kind))).Value;
        List<string> faults = schemas.Count == 0
            ? [$"No schema for {apiVersion} {kind}."]
            : [.. schemas.SelectMany(schema => StrictSchemas.Evaluate(schema, resource))];
        return kind == "Object" ? [.. faults, .. FindFaults(resource["spec"]!["forProvider"]!["manifest"]!)] : faults;
    }

    private static List<JsonSchema> Load(string root, string apiVersion, string kind)
    {
        if (apiVersion == "apps.cozystack.io/v1alpha1")
        {
            var values = JsonNode.Parse(File.ReadAllText(Path.Combine(root, "cozystack/postgres.values.schema.json")));
            return [StrictSchemas.BuildResource(new JsonObject { ["properties"] = new JsonObject { ["spec"] = values } })];
        }

        return StrictSchemas.OfCrds(apiVersion, kind, root, Repository.PathOf("package"));
    }
}
