using System.Text.RegularExpressions;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>Finds the Kubernetes objects in files, folders and standard input.</summary>
public static partial class ManifestFiles
{
    public static IReadOnlyList<Document> Read(IEnumerable<string> paths, Stream standardInput, ICollection<Problem> problems)
    {
        var documents = new List<Document>();
        var seen = new HashSet<string>();
        foreach (var path in paths)
        {
            if (path == "-")
            {
                documents.AddRange(YamlReader.Read(TextFile.Read("<stdin>", standardInput), problems));
            }
            else if (Directory.Exists(path))
            {
                var files = FilesIn(path).Where(file => seen.Add(Path.GetFullPath(file)));
                documents.AddRange(files.SelectMany(file => ReadFound(TextFile.Read(file), problems)));
            }
            else if (!File.Exists(path))
            {
                throw new UsageException($"{path} does not exist. Give a file, a folder, or - for standard input.");
            }
            else if (seen.Add(Path.GetFullPath(path)))
            {
                documents.AddRange(YamlReader.Read(TextFile.Read(path), problems));
            }
        }

        return [.. documents.SelectMany(document => document.Flatten())];
    }

    public static bool HasManifestExtension(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml" or ".json";

    /// <summary>Reads a file that nobody named. If it is broken, that matters only when it seems to be meant for us.</summary>
    private static IReadOnlyList<Document> ReadFound(TextFile file, ICollection<Problem> problems)
    {
        var faults = new List<Problem>();
        var documents = YamlReader.Read(file, faults);
        if (faults is [var fault] && (file.Text.Length == 0 || SeemsOurs(file.Text)))
        {
            problems.Add(fault);
        }

        return documents;
    }

    private static bool SeemsOurs(string text) =>
        text.Contains("compose.openova.io", StringComparison.Ordinal) && !TemplateAction().IsMatch(text);

    // Leaves out hidden folders, a chart's templates, and links to folders, which could lead in a circle.
    private static IEnumerable<string> FilesIn(string folder)
    {
        var isChart = File.Exists(Path.Combine(folder, "Chart.yaml"));
        var entries = new DirectoryInfo(folder).EnumerateFileSystemInfos();
        foreach (var entry in entries.OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            var path = folder == "." ? entry.Name : Path.Join(folder, entry.Name);
            if (entry is FileInfo && HasManifestExtension(path))
            {
                yield return path;
            }
            else if (entry is DirectoryInfo { LinkTarget: null, Name: not (['.', ..] or "node_modules") }
                && !(isChart && entry.Name == "templates"))
            {
                foreach (var file in FilesIn(path))
                {
                    yield return file;
                }
            }
        }
    }

    [GeneratedRegex(@"^[^#\n]*\{\{", RegexOptions.Multiline)]
    private static partial Regex TemplateAction();
}
