using System.Text.Json.Nodes;
using Crossplane.Fn.Blueprints.Config;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>
/// What a valid schema can still get wrong: its defaults, the sizes' overlays, and words that it silently ignores.
/// </summary>
internal sealed class ConfigSchemaCheck(Blueprint blueprint, ConfigSchema config, ICollection<Problem> problems)
{
    private static readonly string[] Hints = ["password", "domain-picker", "application-ref"];

    private static readonly string[] Keywords =
    [
        .. SchemaTree.Applicators, "$ref", "$comment", "$anchor", "$dynamicAnchor", "title", "description", "default", "examples",
        "type", "enum", "const", "format", "pattern", "minLength", "maxLength", "minimum", "maximum", "exclusiveMinimum",
        "exclusiveMaximum", "multipleOf", "minItems", "maxItems", "uniqueItems", "minContains", "maxContains", "required",
        "minProperties", "maxProperties", "dependentRequired", "readOnly", "writeOnly", "deprecated", "contentEncoding",
        "contentMediaType", "contentSchema", "nullable", "example",
    ];

    private readonly Document manifest = blueprint.Manifest;

    public void Run()
    {
        if (config.Tree.Root.Field("type").AsText() is not (null or "object"))
        {
            problems.Add(manifest.Error(
                $"{ConfigSchemaReader.Field}.type", "must be object, since a config is a set of named values"));
            return;
        }

        foreach (var (path, schema) in config.Tree.All(ConfigSchemaReader.Field))
        {
            CheckKeywords(path, schema);
            CheckDefault($"{path}.default", schema);
        }

        foreach (var (size, overlay) in blueprint.Overlays.Fields().Where(overlay => overlay.Value is JsonObject))
        {
            Report($"spec.manifests.overlays.{size}", config.Validate(config.Tree.Declared(overlay)));
        }
    }

    private void CheckKeywords(string path, JsonObject schema)
    {
        foreach (var (keyword, _) in schema.Where(entry => !Keywords.Contains(entry.Key) && entry.Key is not ['x', '-', ..]))
        {
            var advice = Spelling.Nearest(keyword, Keywords) is { } meant
                ? $"did you mean {meant}?"
                : "a field belongs under properties";
            problems.Add(manifest.Warning($"{path}.{keyword}", $"is not a JSON Schema keyword, so it has no effect; {advice}"));
        }

        if (schema["x-catalyst-ui-hint"] is { } hint && !Hints.Contains(hint.AsText()))
        {
            var message = $"is not a widget that the console has; those are {string.Join(", ", Hints)}";
            problems.Add(manifest.Warning($"{path}.x-catalyst-ui-hint", message));
        }
    }

    private void CheckDefault(string path, JsonObject schema)
    {
        if (schema["default"] is not { } value)
        {
            return;
        }

        Report(path, config.Validate(value, schema));
        if (schema["x-catalyst-ui-hint"].AsText() == "password" && value.AsText() is { } password && Secrets.IsLiteral(password))
        {
            problems.Add(manifest.Error(path, "gives every installation the same password; remove it"));
        }
    }

    // The user's config and the other defaults may yet supply what is missing.
    private void Report(string path, IEnumerable<Violation> violations)
    {
        foreach (var violation in violations.Where(violation => !violation.IsIncomplete))
        {
            problems.Add(manifest.Error(
                JsonTree.Join(path, violation.Path), $"does not satisfy configSchema: it {violation.Message}"));
        }
    }
}
