using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints;

public static class Paths
{
    /// <summary>
    /// Resolves <c>.</c> and <c>..</c>, and stays relative if the folder is, so that problems name short paths.
    /// </summary>
    public static string Join(string folder, string relative)
    {
        var full = Path.GetFullPath(Path.Join(folder.Length == 0 ? "." : folder, relative.Replace('\0', '\uFFFD')));
        return Path.TrimEndingDirectorySeparator(Path.IsPathRooted(folder) ? full : Path.GetRelativePath(".", full));
    }

    public static string BlueprintIn(string folder) => Join(folder, Blueprint.FileName);

    public static bool IsRemote(string reference) =>
        reference.Contains(':', StringComparison.Ordinal) || reference.StartsWith("github.com/", StringComparison.Ordinal);

    public static bool IsArchive(string path) =>
        path.EndsWith(".tgz", StringComparison.Ordinal) || path.EndsWith(".tar.gz", StringComparison.Ordinal);

    /// <summary>Leaves out hidden folders, and links to folders, which could lead in a circle.</summary>
    public static IEnumerable<string> FoldersIn(string folder) => Directory.EnumerateDirectories(folder)
        .Where(child => new DirectoryInfo(child) is { LinkTarget: null, Name: not (['.', ..] or "node_modules") })
        .Order(StringComparer.Ordinal);

    public static IEnumerable<string> FilesUnder(string folder) => Directory.Exists(folder)
        ? Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal).Concat(FoldersIn(folder).SelectMany(FilesUnder))
        : [];

    /// <summary>The YAML and JSON files among those.</summary>
    public static IEnumerable<string> ManifestsUnder(string folder) =>
        FilesUnder(folder).Where(ManifestFiles.HasManifestExtension);
}
