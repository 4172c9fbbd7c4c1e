namespace Crossplane.Fn.Preview.Documents;

public static class ManifestFiles
{
    public static IReadOnlyList<string> KustomizationNames { get; } =
        ["kustomization.yaml", "kustomization.yml", "Kustomization"];

    public static bool HasManifestExtension(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml" or ".json";
}
