using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Charts;

/// <summary>The files of a chart, in a folder or an archive.</summary>
/// <param name="Root">The path that problems name. It leads through an archive as if that were a folder.</param>
/// <param name="Entries">How to open each file, by its path from the root.</param>
/// <param name="IsPackaged">True for what came out of an archive.</param>
internal sealed record ChartFiles(string Root, IReadOnlyDictionary<string, Func<Stream>> Entries, bool IsPackaged)
{
    public static ChartFiles OfFolder(string folder)
    {
        var entries = Paths.FilesUnder(folder).ToDictionary(
            file => Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'),
            file => (Func<Stream>)(() => File.OpenRead(file)));
        return new ChartFiles(folder, entries, IsPackaged: false);
    }

    /// <summary>The names of the files and folders at the root.</summary>
    public IEnumerable<string> Children =>
        Entries.Keys.Select(path => path.Split('/')[0]).Distinct().Order(StringComparer.Ordinal);

    public string PathOf(string entry) => $"{Root}/{entry}";

    public ChartFiles Under(string folder) => this with
    {
        Root = PathOf(folder),
        Entries = Entries
            .Where(entry => entry.Key.StartsWith(folder + "/", StringComparison.Ordinal))
            .ToDictionary(entry => entry.Key[(folder.Length + 1)..], entry => entry.Value),
    };

    public TextFile Read(string entry)
    {
        if (!IsPackaged)
        {
            return TextFile.Read(PathOf(entry));
        }

        using var stream = Entries[entry]();
        return TextFile.Read(PathOf(entry), stream);
    }
}
