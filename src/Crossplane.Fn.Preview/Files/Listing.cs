namespace Crossplane.Fn.Preview.Files;

/// <summary>The folders that a list of files implies.</summary>
internal sealed class Listing
{
    private readonly Dictionary<string, List<TreeEntry>> folders = [];

    public bool HasFolder(string path) => folders.ContainsKey(path);

    public IEnumerable<TreeEntry> EntriesOf(string folder) =>
        (folders.GetValueOrDefault(folder) ?? []).OrderBy(entry => entry.Path, StringComparer.Ordinal);

    public void AddFile(string path) => Add(new TreeEntry(path, IsFolder: false));

    private void Add(TreeEntry entry)
    {
        if (Path.GetDirectoryName(entry.Path) is not { } parent)
        {
            return;
        }

        if (!folders.TryGetValue(parent, out var entries))
        {
            folders[parent] = entries = [];
            Add(new TreeEntry(parent, IsFolder: true));
        }

        entries.Add(entry);
    }
}
