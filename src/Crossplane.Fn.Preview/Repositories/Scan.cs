using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>The files under the paths that a user gave, before anything is built.</summary>
public sealed class Scan
{
    private static readonly string[] TemplateExtensions =
    [
        ".jsonnet", ".libsonnet", ".cue", ".k", ".pkl", ".dhall", ".nix", ".tf", ".tftpl", ".j2", ".jinja", ".jinja2", ".tpl",
        ".tmpl", ".gotmpl", ".template", ".envsubst",
    ];

    private readonly HashSet<string> seen = [];
    private readonly HashSet<string> named = [];
    private readonly List<string> absolute;

    // The folder that keys start from.
    private readonly string anchor;

    /// <param name="tree">Has the files.</param>
    /// <param name="paths">Files, folders, or - for standard input. One that the tree lacks is passed over.</param>
    /// <param name="standardInput">Read only for -.</param>
    /// <param name="isCopy">True if the one path is a copy of a repository, as when two folders are compared.</param>
    /// <param name="parsedAlready">Finds a file that is the same in another revision.</param>
    internal Scan(
        FileTree tree,
        IReadOnlyList<string> paths,
        Stream standardInput,
        bool isCopy = false,
        Func<string, ParsedFile?>? parsedAlready = null)
    {
        absolute = paths.Where(path => path != "-").Select(AbsolutePaths.Of).ToList();
        var folders = absolute.ConvertAll(path => tree.IsFolder(path) ? path : path.Parent());
        var checkouts = absolute.ConvertAll(DiskTree.CheckoutOf);
        var here = AbsolutePaths.Of(".");
        var gitTop = isCopy ? null : checkouts.FirstOrDefault();
        anchor = gitTop ?? (folders is [var only] ? only : here);
        IsPart = checkouts.Exists(top => top is not null && !absolute.Contains(top));

        // Without Git nothing says where the repository ends.
        var boundaries = checkouts.Zip(absolute, (top, path) => top ?? Path.GetPathRoot(path)!).Distinct().ToList();
        var keepsAbsolute = paths.Any(Path.IsPathRooted);
        string NameOf(string path) => keepsAbsolute ? path : Path.GetRelativePath(here, path);
        Checkout = new Checkout(tree, NameOf, boundaries)
        {
            Given = [.. folders, .. checkouts.OfType<string>()],
            ParsedAlready = parsedAlready,
        };
        Repository = new OwnRepository(Checkout, absolute.Count == 0 ? [] : TopsAround(folders, checkouts, here))
        {
            // Lazy, since the files are added below.
            SourceAddresses = Files.SelectMany(file => file.Documents).SelectMany(OwnRepository.AddressesIn),
        };

        absolute.ForEach(Add);
        if (paths.Contains("-"))
        {
            Piped = new ParsedFile("", TextFile.Read("<stdin>", standardInput));
        }
    }

    internal bool HasBrokenSettings => Files.Exists(file => FaultOf(file) is not null && file.Mentions(Api.InputVersion));

    internal Checkout Checkout { get; }

    internal OwnRepository Repository { get; }

    /// <summary>True if the repository has more than these files.</summary>
    internal bool IsPart { get; }

    internal List<ParsedFile> Files { get; } = [];

    internal ParsedFile? Piped { get; }

    internal List<string> ChartFolders { get; } = [];

    /// <summary>Files of other languages, from which some program may make claims.</summary>
    internal List<string> Templates { get; } = [];

    /// <exception cref="UsageException">A path does not exist.</exception>
    public static Scan OfDisk(IReadOnlyList<string> paths, Stream standardInput, bool isCopy = false) =>
        paths.FirstOrDefault(path => path != "-" && !Path.Exists(path)) is { } missing
            ? throw new UsageException($"{missing} does not exist. Give a file, a folder, or - for standard input.")
            : new Scan(new DiskTree(), paths, standardInput, isCopy);

    /// <summary>Some paths in a revision and in the working tree. Each may be missing in one of them.</summary>
    public static (Scan Old, Scan Now) OfChange(GitTree committed, IReadOnlyList<string> paths)
    {
        var working = new Scan(new DiskTree(), paths, Stream.Null);
        ParsedFile? Unchanged(string path) => committed.IsAsOnDisk(path) ? working.Checkout.Read(path) : null;
        return (new Scan(committed, paths, Stream.Null, parsedAlready: Unchanged), working);
    }

    /// <summary>Every object as it is written.</summary>
    public IReadOnlyList<Document> Documents(ICollection<Problem> problems)
    {
        var all = Files.Concat(Piped is null ? [] : [Piped]).ToList();
        problems.AddRange(all.Select(FaultOf).OfType<Problem>());
        return [.. all.SelectMany(file => file.Documents)];
    }

    /// <summary>An error if there was nothing to read at all. An empty pipe is reported by the inventory instead.</summary>
    public IEnumerable<Problem> Emptiness() =>
        Piped is null && Templates.Count == 0 && Files.TrueForAll(file => file is { Documents.Count: 0, Fault: null })
            ? [new Problem(new Location(Checkout.NameOf(absolute[0])), "", "holds no YAML or JSON object; check the path")]
            : [];

    internal bool Contains(string path) => absolute.Exists(path.IsWithin);

    /// <summary>What a path is called in every revision.</summary>
    internal string KeyOf(string path) => path.From(anchor);

    internal string KeyOf(Location location) => KeyOf(AbsolutePaths.Of(location.File));

    internal string PathOf(string key) => anchor.Then(key);

    /// <summary>A broken file that nobody named matters only when it seems to be meant for us.</summary>
    internal Problem? FaultOf(ParsedFile file)
    {
        var isGiven = file == Piped || named.Contains(file.Path);
        var mayBeForUs = file.Content.Text.Length == 0 || (file.MentionsOurGroup && !file.IsTemplate);
        return isGiven || mayBeForUs ? file.Fault : null;
    }

    /// <summary>The folders that may be the repository's top, the likeliest first.</summary>
    private List<string> TopsAround(List<string> folders, List<string?> checkouts, string here)
    {
        List<string> tops = [anchor];
        foreach (var (folder, checkout) in folders.Zip(checkouts))
        {
            tops.AddRange(folder.Upwards().Where(above => above.IsWithin(checkout ?? folder)));
        }

        if (checkouts.Contains(null) && folders.TrueForAll(folder => folder.IsWithin(here)))
        {
            tops.Add(here);
        }

        return [.. tops.Distinct()];
    }

    private void Add(string path)
    {
        if (Checkout.Tree.IsFolder(path))
        {
            AddFolder(path);
        }
        else if (Checkout.Tree.IsFile(path))
        {
            named.Add(path);
            AddFile(path);
        }
    }

    private void AddFolder(string folder)
    {
        var entries = Checkout.Tree.List(folder).ToList();
        var isChart = entries.Exists(entry => entry.Name == "Chart.yaml");
        if (isChart)
        {
            ChartFolders.Add(folder);
        }

        foreach (var (path, isFolder) in entries)
        {
            var name = Path.GetFileName(path);
            if (isFolder && !IsPassedOver(name) && !(isChart && name == "templates"))
            {
                AddFolder(path);
            }
            else if (!isFolder && (ManifestFiles.HasManifestExtension(path) || KustomizationFile.IsOne(path)))
            {
                AddFile(path);
            }
            else if (!isFolder && TemplateExtensions.Contains(Path.GetExtension(path)))
            {
                Templates.Add(path);
            }
        }
    }

    private static bool IsPassedOver(string folder) => folder is (['.', ..] or "node_modules") and not (".argocd" or ".flux");

    private void AddFile(string path)
    {
        if (seen.Add(path))
        {
            Files.Add(Checkout.Read(path));
        }
    }
}
