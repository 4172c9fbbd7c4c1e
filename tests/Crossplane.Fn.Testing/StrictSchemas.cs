using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Xunit;

namespace Crossplane.Fn.Testing;

/// <summary>Holds values to structural schemas, with unknown fields refused.</summary>
public static class StrictSchemas
{
    // What a structural schema shares with JSON Schema.
    private static readonly string[] Keywords =
    [
        "type", "properties", "additionalProperties", "required", "items", "enum", "pattern", "anyOf", "oneOf",
        "minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties",
    ];

    /// <summary>Fails the test unless the object fits the CRD under package/ that serves it.</summary>
    public static void CheckOurs(JsonNode resource)
    {
        var schema = Assert.Single(OfCrds($"{resource["apiVersion"]}", $"{resource["kind"]}", Repository.PathOf("package")));
        Assert.Empty(Evaluate(schema, resource));
    }

    /// <summary>The faults of a value under a structural schema.</summary>
    public static IReadOnlyList<string> FindFaults(JsonNode value, JsonNode schema) =>
        [.. Evaluate(Build(schema.DeepClone()), value)];

    internal static IEnumerable<string> Evaluate(JsonSchema schema, JsonNode value)
    {
        var element = JsonSerializer.SerializeToElement(value);
        return schema.Evaluate(element).IsValid
            ? []
            : schema.Evaluate(element, new EvaluationOptions { OutputFormat = OutputFormat.List }).Details!
                .SelectMany(detail => detail.Errors?.Select(error => $"{detail.InstanceLocation}: {error.Value}") ?? []);
    }

    internal static List<JsonSchema> OfCrds(string apiVersion, string kind, params string[] folders)
    {
        var (group, version) = apiVersion.Split('/') is [var first, var second] ? (first, second) : ("", apiVersion);
        var pattern = $"{group}_{kind.ToLowerInvariant()[..^1]}*.yaml";
        return
        [
            .. folders
                .SelectMany(folder => Directory.GetFiles(folder, pattern, SearchOption.AllDirectories))
                .Select(file => Yaml.Parse(File.ReadAllText(file))["spec"]!)
                .Where(crd => $"{crd["names"]!["kind"]}" == kind)
                .SelectMany(crd => crd["versions"]!.AsArray())
                .Where(served => $"{served!["name"]}" == version)
                .Select(served => BuildResource(served!["schema"]!["openAPIV3Schema"]!.DeepClone())),
        ];
    }

    internal static JsonSchema BuildResource(JsonNode schema)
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
