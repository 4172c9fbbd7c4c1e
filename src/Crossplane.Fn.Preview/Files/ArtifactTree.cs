namespace Crossplane.Fn.Preview.Files;

/// <summary>Files of a repository, copied to other paths.</summary>
/// <param name="repository">Where they come from.</param>
internal sealed class ArtifactTree(FileTree repository) : FileTree
{
    private readonly Dictionary<string, string> originals = [];
    private readonly Listing listing = new();

    public static string Top { get; } = AbsolutePaths.Of("/artifact");

    public void Copy(string original, string path)
    {
        if (!originals.ContainsKey(path))
        {
            listing.AddFile(path);
        }

        originals[path] = original;
    }

    public override bool IsFile(string path) => originals.ContainsKey(path);

    public override bool IsFolder(string path) => listing.HasFolder(path);

    public override IEnumerable<TreeEntry> List(string folder) => listing.EntriesOf(folder);

    public override Stream Open(string path) => repository.Open(originals[path]);

    public override string WrittenAt(string path) => originals.GetValueOrDefault(path, path);
}
