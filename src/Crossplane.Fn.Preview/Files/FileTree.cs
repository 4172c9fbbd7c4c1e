namespace Crossplane.Fn.Preview.Files;

/// <param name="Path">Absolute.</param>
/// <param name="IsFolder">Links to folders are never listed, since they could lead in a circle.</param>
public readonly record struct TreeEntry(string Path, bool IsFolder)
{
    public string Name => System.IO.Path.GetFileName(Path);
}

/// <summary>Files by their absolute paths: on the disk, in a Git revision, or as Flux would be handed them.</summary>
public abstract class FileTree
{
    private const int MaxLinks = 40;

    public abstract bool IsFile(string path);

    public abstract bool IsFolder(string path);

    /// <summary>In the order of their names.</summary>
    public abstract IEnumerable<TreeEntry> List(string folder);

    public abstract Stream Open(string path);

    /// <summary>The repository's file that this one is a copy of.</summary>
    public virtual string WrittenAt(string path) => path;

    /// <summary>What a symbolic link says; null for anything else.</summary>
    public virtual string? LinkTarget(string path) => null;

    public bool Has(string path) => IsFile(path) || IsFolder(path);

    /// <summary>Follows the links in a path, except those that lead to <paramref name="from"/>. Null for a circle.</summary>
    public string? Follow(string path, string from)
    {
        var links = 0;
        return Resolve(path);

        string? Resolve(string next)
        {
            if (from.IsWithin(next) || Path.GetDirectoryName(next) is not { } parent)
            {
                return next;
            }

            if (Resolve(parent) is not { } folder)
            {
                return null;
            }

            var whole = Path.Join(folder, Path.GetFileName(next));
            if (LinkTarget(whole) is not { } target)
            {
                return whole;
            }

            links++;
            return links > MaxLinks ? null : Resolve(folder.Then(target));
        }
    }

    /// <summary>Every file in a folder, and in those below it that <paramref name="enters"/> accepts.</summary>
    public IEnumerable<string> FilesIn(string folder, Func<TreeEntry, bool> enters) => List(folder)
        .Where(entry => !entry.IsFolder || enters(entry))
        .SelectMany(entry => entry.IsFolder ? FilesIn(entry.Path, enters) : [entry.Path]);
}
