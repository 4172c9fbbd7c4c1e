using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>The format of a kustomization.yaml, as far as it says what Kustomize will read.</summary>
internal static partial class KustomizationFile
{
    // Each field that can name a file, and those that are read or set here.
    private static readonly string[] KnownFields =
    [
        "resources", "bases", "components", "crds", "configurations", "openapi", "patches", "patchesStrategicMerge",
        "patchesJson6902", "replacements", "configMapGenerator", "secretGenerator", "generators", "transformers", "validators",
        "helmCharts", "helmGlobals", "helmChartInflationGenerator", "path", "paths", "files", "envs", "env", "targetFilePath",
        "namespace", "namePrefix", "nameSuffix", "buildMetadata", "apiVersion", "kind", "patch", "target",
    ];

    public static string? In(FileTree tree, string folder) =>
        ManifestFiles.KustomizationNames.Select(name => Path.Join(folder, name)).FirstOrDefault(tree.IsFile);

    public static bool IsOne(string path) => ManifestFiles.KustomizationNames.Contains(Path.GetFileName(path));

    public static bool IsRemote(string reference) => Remote().IsMatch(reference);

    /// <summary>An address without the user and the query, where a token may be.</summary>
    public static string Shown(string address) => Credentials().Replace(address, "");

    /// <summary>
    /// A copy of an object with the usual spelling of each field. Kustomize takes <c>Resources</c> for <c>resources</c>, and
    /// no spelling may hide a reference.
    /// </summary>
    public static JsonObject Respelled(JsonNode? written)
    {
        var copy = new JsonObject();
        foreach (var (name, value) in written.Fields())
        {
            var folded = name.Replace('\u017F', 's').Replace('\u212A', 'k');
            var usual = Array.Find(KnownFields, known => known.Equals(folded, StringComparison.OrdinalIgnoreCase));
            copy[usual ?? name] = value?.DeepClone();
        }

        return copy;
    }

    [GeneratedRegex(@"^\s*([a-z][a-z0-9+.-]*::?/|git::|gh:|[\w.-]+@[\w.-]+[:/]|github\.com[:/])", RegexOptions.IgnoreCase)]
    private static partial Regex Remote();

    [GeneratedRegex(@"(?<=://)[^/@]*@|\?.*")]
    private static partial Regex Credentials();
}
