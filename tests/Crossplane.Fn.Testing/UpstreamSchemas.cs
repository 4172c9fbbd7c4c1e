using System.Collections.Concurrent;
using System.Text.Json;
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

    // What a structural schema shares with JSON Schema.
    private static readonly string[] Keywords =
    [
        "type", "properties", "additionalProperties", "required", "items", "enum", "pattern", "anyOf", "oneOf",
        "minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties",
    ];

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
            : [.. schemas.SelectMany(schema => Evaluate(schema, resource))];
        return kind == "Object" ? [.. faults, .. FindFaults(resource["spec"]!["forProvider"]!["manifest"]!)] : faults;
    }

    /// <summary>The faults of a value under a structural schema.</summary>
    public static IReadOnlyList<string> FindFaults(JsonNode value, JsonNode schema) =>
        [.. Evaluate(Build(schema.DeepClone()), value)];

    private static IEnumerable<string> Evaluate(JsonSchema schema, JsonNode value)
    {
        var element = JsonSerializer.SerializeToElement(value);
        return schema.Evaluate(element).IsValid
            ? []
            : schema.Evaluate(element, new EvaluationOptions { OutputFormat = OutputFormat.List }).Details!
                .SelectMany(detail => detail.Errors?.Select(error => $"{detail.InstanceLocation}: {error.Value}") ?? []);
    }

    private static List<JsonSchema> Load(string root, string apiVersion, string kind)
    {
        if (apiVersion == "apps.cozystack.io/v1alpha1")
        {
            var values = JsonNode.Parse(File.ReadAllText(Path.Combine(root, "cozystack/postgres.values.schema.json")));
            return [BuildResource(new JsonObject { ["properties"] = new JsonObject { ["spec"] = values } })];
        }

        var (group, version) = apiVersion.Split('/') is [var first, var second] ? (first, second) : ("", apiVersion);
        var pattern = $"{group}_{kind.ToLowerInvariant()[..^1]}*.yaml";
        return
        [
            .. new[] { root, Repository.PathOf("package") }
                .SelectMany(folder => Directory.GetFiles(folder, pattern, SearchOption.AllDirectories))
                .Select(file => Yaml.Parse(File.ReadAllText(file))["spec"]!)
                .Where(crd => $"{crd["names"]!["kind"]}" == kind)
                .SelectMany(crd => crd["versions"]!.AsArray())
                .Where(served => $"{served!["name"]}" == version)
                .Select(served => BuildResource(served!["schema"]!["openAPIV3Schema"]!.DeepClone())),
        ];
    }

    private static JsonSchema BuildResource(JsonNode schema)
    {
        foreach (var name in new[] { "apiVersion", "kind", "metadata" })
        {
            schema["properties"]![name] = new JsonObject();
        }

        return Build(schema);
    }

    private static JsonSchema Build(JsonNode schema)
    {
        Tighten(schema.AsObject());
        schema["$schema"] = "https://json-schema.org/draft/2020-12/schema";
        return JsonSchema.FromText(schema.ToJsonString());
    }

    private static void Tighten(JsonObject schema)
    {
        if (schema["properties"] is JsonObject properties)
        {
            properties.Select(property => property.Value).OfType<JsonObject>().ToList().ForEach(Tighten);
            if (!schema.ContainsKey("x-kubernetes-preserve-unknown-fields"))
            {
                schema.TryAdd("additionalProperties", false);
            }

            // The API server fills in defaults before it looks for what is required.
            (schema["required"] as JsonArray)?.RemoveAll(name => properties[$"{name}"]?["default"] is not null);
        }

        new[] { schema["items"], schema["additionalProperties"] }.OfType<JsonObject>().ToList().ForEach(Tighten);
        schema.Select(entry => entry.Key).Except(Keywords).ToList().ForEach(keyword => schema.Remove(keyword));
    }
}
