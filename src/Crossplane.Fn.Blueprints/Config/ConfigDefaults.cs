using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Config;

/// <summary>Fills in a schema's defaults, from the branches that the value takes.</summary>
internal sealed class ConfigDefaults(ConfigSchema config)
{
    // The schemas whose value is being made up, so that a recursive schema does not unfold for ever.
    private readonly HashSet<JsonNode> inventing = [];

    public JsonObject AppliedTo(JsonObject value)
    {
        var filled = value.DeepClone().AsObject();
        Apply(config.Tree.Root, filled);
        return filled;
    }

    private void Apply(JsonNode? schema, JsonNode? value)
    {
        if (schema is not JsonObject)
        {
            return;
        }

        foreach (var item in value.Items())
        {
            Apply(schema["items"], item);
        }

        if (value is JsonObject map)
        {
            ApplyToFields(schema, map);
        }

        foreach (var branch in BranchesTaken(schema, value))
        {
            Apply(branch, value);
        }
    }

    private void ApplyToFields(JsonNode schema, JsonObject map)
    {
        foreach (var (name, child) in map)
        {
            Apply(schema.At("properties", name) ?? schema["additionalProperties"], child);
        }

        foreach (var (name, property) in schema["properties"].Fields().Where(property => !map.ContainsKey(property.Key)))
        {
            if (property is JsonObject && Invent(property) is { } value)
            {
                map[name] = value;
            }
        }
    }

    // A section that the user left out is made from its fields' defaults, unless that would make it invalid.
    private JsonNode? Invent(JsonNode schema)
    {
        if (!inventing.Add(schema))
        {
            return null;
        }

        var stated = DefaultOf(schema)?.DeepClone();
        var value = stated ?? new JsonObject();
        Apply(schema, value);
        inventing.Remove(schema);
        return stated is not null || (value.Fields().Any() && Fits(schema, value)) ? value : null;
    }

    private JsonNode? DefaultOf(JsonNode? schema) =>
        schema is null ? null : schema.Field("default") ?? DefaultOf(config.Tree.Target(schema));

    // Lazy, so that each choice sees the defaults that came before it.
    private IEnumerable<JsonNode?> BranchesTaken(JsonNode schema, JsonNode? value)
    {
        yield return config.Tree.Target(schema);
        foreach (var branch in schema["allOf"].Items())
        {
            yield return branch;
        }

        yield return Nearest(schema["oneOf"], value);
        yield return Nearest(schema["anyOf"], value);
        yield return schema["if"] is { } test ? schema[Fits(test, value) ? "then" : "else"] : null;
        foreach (var (name, dependent) in schema["dependencies"].Fields().Concat(schema["dependentSchemas"].Fields()))
        {
            yield return value.Field(name) is null ? null : dependent;
        }
    }

    private JsonNode? Nearest(JsonNode? branches, JsonNode? value)
    {
        var candidates = branches.Items().OfType<JsonNode>().ToList();
        return candidates.Find(branch => Fits(branch, value))
            ?? candidates.Find(branch => config.Validate(value, branch).All(fault => fault.IsIncomplete));
    }

    private bool Fits(JsonNode schema, JsonNode? value) => config.Validate(value, schema).Count == 0;
}
