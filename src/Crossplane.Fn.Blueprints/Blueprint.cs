using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints;

/// <summary>
/// A folder with a <c>blueprint.yaml</c>, in the dialect of the guide or that of the platform's own Blueprints.
/// </summary>
internal sealed class Blueprint(string folder, Document manifest)
{
    public const string FileName = "blueprint.yaml";

    public static IReadOnlyList<string> Sizes { get; } = ["small", "medium", "large"];

    public Document Manifest => manifest;

    /// <summary>Without the <c>bp-</c> prefix.</summary>
    public string Name => ShortName(manifest.Name);

    public JsonNode? Spec => manifest.Json["spec"];

    public string VersionField => Spec.Field("version") is null ? "metadata.version" : "spec.version";

    public string? Version => manifest.SpellingOf(VersionField);

    public IReadOnlyList<Dependency> Dependencies =>
        field ??= [.. Spec.Field("depends").Items().Select((entry, index) => Dependency.Read(manifest, entry, index))];

    /// <summary>The values that each size lays under the user's config.</summary>
    public JsonNode? Overlays => Spec.At("manifests", "overlays");

    public static Blueprint? Read(string file, ICollection<Problem> problems)
    {
        var faults = problems.Count;
        var manifests = YamlReader.Read(TextFile.Read(file), problems).Where(document => document.Kind == "Blueprint").ToList();
        if (manifests.Count != 1 && problems.Count == faults)
        {
            problems.Add(new Problem(new Location(file), "kind", "the file must hold exactly one object of kind Blueprint"));
        }

        return manifests is [var manifest] ? new Blueprint(Path.GetDirectoryName(file) ?? "", manifest) : null;
    }

    public static string ShortName(string name) => name.StartsWith("bp-", StringComparison.Ordinal) ? name[3..] : name;

    public string PathOf(string relative) => Paths.Join(folder, relative);

    /// <summary>Every object under <c>compositions/</c>, XRDs too.</summary>
    public IEnumerable<Document> ReadCompositionsFolder(ICollection<Problem> problems) =>
        Paths.ManifestsUnder(PathOf("compositions")).SelectMany(file => YamlReader.Read(TextFile.Read(file), problems));
}
