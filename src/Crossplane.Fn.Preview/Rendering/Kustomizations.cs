using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>
/// The two things in a kustomization.yaml without which sound claims would look wrong: the namespace that it gives to
/// the files of its folder, and which files are only patches. For anything more, pipe in the output of kustomize.
/// </summary>
internal sealed class Kustomizations
{
    private readonly Dictionary<string, string> namespaces = [];
    private readonly HashSet<string> patches = [];

    public Kustomizations(IEnumerable<Document> documents)
    {
        foreach (var document in documents.Where(IsOne))
        {
            var folder = FolderOf(document);
            if (document.Json.Field("namespace").AsText() is { Length: > 0 } name)
            {
                namespaces[folder] = name;
            }

            var files = document.Json.Field("patches").Items().Select(patch => patch.Field("path"))
                .Concat(document.Json.Field("patchesStrategicMerge").Items());
            patches.UnionWith(files
                .Select(file => file.AsText())
                .Where(file => file?.Any(char.IsControl) == false)
                .Select(file => Path.GetFullPath(file!, folder)));
        }
    }

    public static string FolderOf(Document document) => Path.GetDirectoryName(Path.GetFullPath(document.Location.File)) ?? "";

    public string? NamespaceOf(Document document) =>
        namespaces.Count == 0 ? null : namespaces.GetValueOrDefault(FolderOf(document));

    public bool IsPatch(Document document) => patches.Count > 0 && patches.Contains(Path.GetFullPath(document.Location.File));

    private static bool IsOne(Document document) =>
        Path.GetFileName(document.Location.File) is "kustomization.yaml" or "kustomization.yml";
}
