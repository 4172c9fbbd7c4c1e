using System.Text.Json.Nodes;
using Crossplane.Fn.Blueprints.Config;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>Runs every rule over the Blueprints and packaged charts that the paths lead to.</summary>
public static class BlueprintCheck
{
    /// <summary>Returns how many Blueprints and packaged charts it found.</summary>
    public static int Run(IReadOnlyList<string> paths, ICollection<Problem> problems)
    {
        var files = paths.SelectMany(path => FilesAt(path, problems)).DistinctBy(Path.GetFullPath).ToList();
        foreach (var package in files.Where(Paths.IsArchive))
        {
            ChartCheck.Run(package, blueprint: null, problems);
        }

        var blueprints = files
            .Where(file => !Paths.IsArchive(file))
            .Select(file => Blueprint.Read(file, problems))
            .OfType<Blueprint>()
            .ToList();
        foreach (var blueprint in blueprints)
        {
            var config = CheckManifest(blueprint, problems);
            CheckValues(blueprint, config, problems);
            new FolderCheck(blueprint, problems).Run();
        }

        CompositionCheck.Run(blueprints, problems);
        new DependencyGraph(blueprints, problems).Check();
        problems.AddRange(MisspeltDependencies.In(blueprints));
        return files.Count;
    }

    /// <summary>What must hold before a Blueprint can be resolved. Returns its schema, if that is valid.</summary>
    internal static ConfigSchema? CheckManifest(Blueprint blueprint, ICollection<Problem> problems)
    {
        new ManifestCheck(blueprint, problems).Run();
        var config = ConfigSchemaReader.Read(blueprint.Manifest, problems);
        new DependencyCheck(blueprint, config, problems).Run();
        if (config is not null)
        {
            new ConfigSchemaCheck(blueprint, config, problems).Run();
        }

        return config;
    }

    // These end up in a chart's values, so the rules for values hold for them.
    private static void CheckValues(Blueprint blueprint, ConfigSchema? config, ICollection<Problem> problems)
    {
        var manifest = blueprint.Manifest;
        problems.AddRange(Secrets.In(manifest, blueprint.Overlays, "spec.manifests.overlays"));
        problems.AddRange(Observability.SwitchedOn(manifest, blueprint.Overlays, "spec.manifests.overlays"));
        problems.AddRange(blueprint.Dependencies.SelectMany(each => Secrets.In(manifest, each.Values, $"{each.Field}.values")));
        foreach (var (path, schema) in config?.Tree.All(ConfigSchemaReader.Field) ?? [])
        {
            if (schema["default"] is JsonValue value && value.IsTrue()
                && Observability.IsToggle(schema.Parent?.Parent.FieldName() ?? "", schema.FieldName()))
            {
                problems.Add(manifest.Error($"{path}.default", Observability.Advice(value)));
            }
            else if (schema["default"].IsTrue()
                && Observability.IsNamedByGuide(path.Replace(".properties.", ".", StringComparison.Ordinal)))
            {
                problems.Add(manifest.Warning($"{path}.default", Observability.GuideAdvice));
            }

            problems.AddRange(Secrets.In(manifest, schema["default"], $"{path}.default"));
        }
    }

    private static List<string> FilesAt(string path, ICollection<Problem> problems)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path)
                ? [path]
                : throw new UsageException($"{path} does not exist. Give a Blueprint's folder, or a .tgz.");
        }

        var files = BlueprintsUnder(path).ToList();
        if (files.Count == 0)
        {
            problems.Add(new Problem(new Location(Paths.BlueprintIn(path)), "", "does not exist, nor in a folder below"));
        }

        return files;
    }

    private static IEnumerable<string> BlueprintsUnder(string folder)
    {
        var file = Paths.BlueprintIn(folder);
        return File.Exists(file) ? [file] : Paths.FoldersIn(folder).SelectMany(BlueprintsUnder);
    }
}
