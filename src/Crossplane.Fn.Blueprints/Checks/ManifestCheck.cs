using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>The fields of <c>blueprint.yaml</c> that need no other file to judge.</summary>
internal sealed class ManifestCheck(Blueprint blueprint, ICollection<Problem> problems)
{
    private readonly Document manifest = blueprint.Manifest;

    public void Run()
    {
        var schema = Schema.Parse(YamlReader.Read(Embedded.Read("manifest-schema.yaml"), problems)[0].Json);
        var known = manifest.Json.DeepClone();
        schema.ApplyDefaults(known);
        RemoveUnknownFields(known, schema, "");
        new SchemaCheck(manifest, problems).Check(known, schema, "");

        CheckVersion();
        CheckPlacement();
        CheckUpgrades();
    }

    // No CRD fixes the fields, and new ones keep appearing, so one is an error only where it takes the place of a known one.
    private void RemoveUnknownFields(JsonNode? value, Schema schema, string path)
    {
        foreach (var (index, item) in value.Items().Index())
        {
            RemoveUnknownFields(item, schema.Items ?? Schema.Anything, $"{path}[{index}]");
        }

        foreach (var (name, child) in value.Fields().ToList())
        {
            var field = JsonTree.Join(path, name);
            if (schema.Field(name) is { } known)
            {
                RemoveUnknownFields(child, known, field);
                continue;
            }

            value!.AsObject().Remove(name);
            problems.Add(Spelling.Nearest(name, schema.Properties.Keys.Where(key => value[key] is null)) is { } meant
                ? manifest.Error(field, $"is not a known field; did you mean {meant}?") with { IsWarning = path == "spec.card" }
                : manifest.Warning(field, "is not a known field, so it is not checked"));
        }
    }

    private void CheckVersion()
    {
        const string Advice = "write a semantic version of three numbers, such as 1.0.0";
        if (Versions.Parse(blueprint.Version) is null)
        {
            var fault = string.IsNullOrEmpty(blueprint.Version) ? "is missing, and so is spec.version" : "is not a version";
            problems.Add(manifest.Error(blueprint.VersionField, $"{fault}; {Advice}"));
        }
        else if (manifest.SpellingOf("metadata.version") is { } other && other != blueprint.Version)
        {
            problems.Add(manifest.Error("metadata.version", $"differs from spec.version, {blueprint.Version}; keep one of them"));
        }
    }

    private void CheckPlacement()
    {
        var placement = PlacementSchema.Of(blueprint);
        if (placement.MinRegions > placement.MaxRegions)
        {
            problems.Add(manifest.Error(
                "spec.placementSchema.minRegions", $"must be at most maxRegions, {placement.MaxRegions}"));
        }

        if (!placement.Modes.Contains(placement.Default) && PlacementSchema.AllModes.Contains(placement.Default))
        {
            var modes = string.Join(", ", placement.Modes);
            problems.Add(manifest.Error("spec.placementSchema.default", $"must be one of the modes: {modes}"));
        }
    }

    private void CheckUpgrades()
    {
        foreach (var list in (string[])["from", "blocks"])
        {
            var fields = blueprint.Spec.At("upgrades", list).Items().Select((_, index) => $"spec.upgrades.{list}[{index}]");
            foreach (var field in fields.Where(field => Versions.ParseRange(manifest.SpellingOf(field)) is null))
            {
                problems.Add(manifest.Error(field, Versions.RangeAdvice));
            }
        }
    }
}
