using System.Text;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Files;

/// <summary>The files of a revision, at the paths that they would have in the working tree. Each is read when needed.</summary>
public sealed class GitTree : FileTree, IDisposable
{
    private readonly List<GitRepository> repositories = [];
    private readonly Dictionary<string, (GitRepository Repository, GitEntry Entry)> files = [];
    private readonly Listing listing = new();
    private readonly List<string> unseenSubmodules = [];

    private GitTree()
    {
    }

    /// <summary>Those that have changed since the revision, and whose earlier files are not at hand.</summary>
    public IReadOnlyList<string> UnseenSubmodules => unseenSubmodules;

    public static GitTree Of(string revision, IEnumerable<string> paths)
    {
        var tree = new GitTree();
        var tops = paths.Select(path => DiskTree.CheckoutOf(AbsolutePaths.Of(path))
            ?? throw new UsageException($"{path} is not in a Git repository."));
        foreach (var top in tops.Distinct())
        {
            if (!tree.TryAdd(top, revision))
            {
                throw new UsageException($"--base: Git does not know the revision {revision}; fetch it first.");
            }
        }

        return tree;
    }

    public override bool IsFile(string path) => files.ContainsKey(Followed(path));

    public override bool IsFolder(string path) => listing.HasFolder(Followed(path));

    public override IEnumerable<TreeEntry> List(string folder) => listing.EntriesOf(Followed(folder))
        .Where(entry => entry.IsFolder || !IsFolder(entry.Path))
        .Select(entry => entry with { Path = Path.Join(folder, entry.Name) });

    public override Stream Open(string path) => files.TryGetValue(Followed(path), out var file)
        ? new MemoryStream(file.Repository.Read(file.Entry))
        : throw new FileNotFoundException("it is a link to no file of the revision");

    public override string? LinkTarget(string path) => files.TryGetValue(path, out var file) && file.Entry.IsLink
        ? Encoding.UTF8.GetString(file.Repository.Read(file.Entry))
        : null;

    /// <summary>Whether the working tree has the same bytes. Finding that out costs less than asking Git for them.</summary>
    internal bool IsAsOnDisk(string path) =>
        files.TryGetValue(path, out var file) && !file.Entry.IsLink && file.Entry.HasContentOf(new FileInfo(path));

    public void Dispose() => repositories.ForEach(repository => repository.Dispose());

    private string Followed(string path) => files.TryGetValue(path, out var file) && !file.Entry.IsLink
        ? path
        : Follow(path, repositories[0].Top) ?? "";

    private bool TryAdd(string top, string revision)
    {
        var repository = new GitRepository(top);
        repositories.Add(repository);
        if (repository.EntriesOf(revision) is not { } entries)
        {
            return false;
        }

        foreach (var entry in entries.Where(entry => !entry.IsSubmodule))
        {
            if (files.TryAdd(entry.Path, (repository, entry)))
            {
                listing.AddFile(entry.Path);
            }
        }

        var unseen = entries.FindAll(entry => entry.IsSubmodule && !TryAddSubmodule(entry));
        if (unseen.Count > 0)
        {
            unseenSubmodules.AddRange(unseen.Except(repository.StagedSubmodules()).Select(entry => entry.Path));
        }

        return true;
    }

    private bool TryAddSubmodule(GitEntry submodule)
    {
        var isCheckedOut = DiskTree.CheckoutOf(submodule.Path) == submodule.Path;
        return isCheckedOut && TryAdd(submodule.Path, submodule.Id);
    }
}
