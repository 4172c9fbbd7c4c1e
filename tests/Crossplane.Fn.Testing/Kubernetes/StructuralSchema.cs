using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>Prunes, defaults and checks an object by its CRD. Of CEL it knows only <c>self == oldSelf</c>.</summary>
internal static class StructuralSchema
{
    public static void Apply(JsonNode schema, JsonObject item, JsonObject? old)
    {
        foreach (var section in new[] { "spec", "status" }.Where(item.ContainsKey))
        {
            Apply(schema["properties"]![section]!, item[section]!, old?[section], section);
        }
    }

    private static void Apply(JsonNode schema, JsonNode value, JsonNode? old, string path)
    {
        Check(schema, value, old, path);
        if (value is JsonArray items)
        {
            foreach (var item in items)
            {
                Apply(schema["items"]!, item!, null, path + "[]");
            }
        }
        else if (value is JsonObject fields && schema["properties"] is JsonObject properties)
        {
            foreach (var (name, _) in fields.Where(field => field.Value is null || !properties.ContainsKey(field.Key)).ToList())
            {
                fields.Remove(name);
            }

            foreach (var (name, property) in properties)
            {
                if ((fields[name] ?? property!["default"]?.DeepClone()) is { } field)
                {
                    fields.TryAdd(name, field);
                    Apply(property!, field, old?[name], $"{path}.{name}");
                }
            }
        }
    }

    private static void Check(JsonNode schema, JsonNode value, JsonNode? old, string path)
    {
        var type = value.GetValueKind() switch
        {
            JsonValueKind.True or JsonValueKind.False => "boolean",
            JsonValueKind.Number => "integer",
            var kind => kind.ToString().ToLowerInvariant(),
        };
        Demand(type == (string?)schema["type"], $"must be of type {schema["type"]}");
        Demand(Each("required").All(name => value[(string)name!] is not null), "lacks a required field");
        Demand(schema["enum"] is null || Each("enum").Any(choice => JsonNode.DeepEquals(choice, value)), "is unsupported");
        Demand(schema["pattern"] is not { } pattern || Regex.IsMatch((string)value!, (string)pattern!), "should match");
        Demand(schema["maxLength"] is not { } longest || ((string)value!).Length <= (int)longest, "is too long");
        Demand(schema["minimum"] is not { } least || (long)value >= (long)least, "is too small");
        foreach (var rule in Each("x-kubernetes-validations").Where(rule => (string?)rule!["rule"] == "self == oldSelf"))
        {
            Demand(old is null || JsonNode.DeepEquals(old, value), (string)rule!["message"]!);
        }

        JsonArray Each(string keyword) => schema[keyword]?.AsArray() ?? [];

        void Demand(bool holds, string problem)
        {
            if (!holds)
            {
                throw RefusalException.Invalid($"{path}: {problem}");
            }
        }
    }
}
