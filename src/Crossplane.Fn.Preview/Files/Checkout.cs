using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Files;

/// <summary>A tree whose files are parsed once, and named as the user would name them.</summary>
/// <param name="Tree">The files.</param>
/// <param name="NameOf">The name of a file in messages.</param>
/// <param name="Boundaries">The folders that no reference may lead out of.</param>
internal sealed record Checkout(FileTree Tree, Func<string, string> NameOf, IReadOnlyList<string> Boundaries)
{
    // Shared with the copies that see the same files through another tree.
    private readonly Dictionary<string, ParsedFile> parsed = [];

    /// <summary>The folders that the user gave, and their Git checkouts.</summary>
    public IReadOnlyList<string> Given { get; init; } = [];

    /// <summary>Finds a file that is the same in another revision.</summary>
    public Func<string, ParsedFile?>? ParsedAlready { get; init; }

    public ParsedFile Read(string path)
    {
        var written = Tree.WrittenAt(path);
        if (!parsed.TryGetValue(written, out var file))
        {
            parsed[written] = file = ParsedAlready?.Invoke(written) ?? new ParsedFile(written, ReadText(path));
        }

        return file;
    }

    public TextFile ReadText(string path) => TextFile.Read(NameOf(Tree.WrittenAt(path)), () => Tree.Open(path));

    /// <summary>Where a path really leads; null if that is outside the repository, or in .git, where a token may be.</summary>
    public string? Reach(string path, string from) =>
        Tree.Follow(path, from) is { } real && Boundaries.Any(real.IsWithin) && !real.Upwards().Any(IsGitsOwn) ? real : null;

    private static bool IsGitsOwn(string path) => Path.GetFileName(path).Equals(".git", StringComparison.OrdinalIgnoreCase);
}
