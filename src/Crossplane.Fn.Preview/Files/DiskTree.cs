namespace Crossplane.Fn.Preview.Files;

public sealed class DiskTree : FileTree
{
    public override bool IsFile(string path) => File.Exists(path);

    public override bool IsFolder(string path) => Directory.Exists(path);

    public override IEnumerable<TreeEntry> List(string folder) => new DirectoryInfo(folder).EnumerateFileSystemInfos()
        .Where(entry => entry is not DirectoryInfo { LinkTarget: not null })
        .OrderBy(entry => entry.Name, StringComparer.Ordinal)
        .Select(entry => new TreeEntry(entry.FullName, entry is DirectoryInfo));

    public override Stream Open(string path) => File.OpenRead(path);

    public override string? LinkTarget(string path) => new FileInfo(path).LinkTarget;

    /// <summary>The top of the Git checkout that a path is in, if any.</summary>
    internal static string? CheckoutOf(string path) =>
        path.Upwards().FirstOrDefault(folder => Path.Exists(Path.Join(folder, ".git")));
}
