using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Files;

/// <summary>A repository as Flux's source-controller packs it: without what .sourceignore and the source leave out.</summary>
/// <param name="whole">The repository.</param>
/// <param name="top">Its top folder.</param>
/// <param name="ignore">The source's <c>spec.ignore</c>, which has the last word.</param>
internal sealed class IgnoringTree(FileTree whole, string top, string? ignore) : FileTree
{
    private readonly Dictionary<string, List<Rule>> rulesByFolder = [];
    private readonly List<Rule> sourceRules = Parse(ignore ?? "", top);

    public override bool IsFile(string path) => whole.IsFile(path) && !IsIgnored(path);

    public override bool IsFolder(string path) => whole.IsFolder(path);

    public override IEnumerable<TreeEntry> List(string folder) =>
        whole.List(folder).Where(entry => entry.IsFolder ? entry.Name is not (".git" or ".github") : !IsIgnored(entry.Path));

    public override Stream Open(string path) => whole.Open(path);

    public override string? LinkTarget(string path) => whole.LinkTarget(path);

    private static List<Rule> Parse(string text, string folder)
    {
        var lines = text.Split('\n').Select(line => line.TrimEnd());
        return [.. lines.Where(line => line is [not '#', ..]).Select(line => new Rule(line, folder))];
    }

    private bool IsIgnored(string file)
    {
        var decisive = RulesIn(file.Parent()).Concat(sourceRules).LastOrDefault(rule => rule.Matches(file));
        return decisive is { IsException: false };
    }

    private List<Rule> RulesIn(string folder)
    {
        if (!folder.IsWithin(top))
        {
            return [];
        }

        if (!rulesByFolder.TryGetValue(folder, out var rules))
        {
            var file = Path.Join(folder, ".sourceignore");
            var own = whole.IsFile(file) ? Parse(TextFile.Read(file, () => whole.Open(file)).Text, folder) : [];
            rulesByFolder[folder] = rules = folder == top ? own : [.. RulesIn(folder.Parent()), .. own];
        }

        return rules;
    }

    private sealed class Rule(string line, string folder)
    {
        private readonly Glob glob = GlobOf(line.TrimStart('!').TrimEnd('/'));

        public bool IsException => line[0] == '!';

        public bool Matches(string file) => (line.EndsWith('/') ? file.Parent() : file).Upwards()
            .TakeWhile(path => path.Length > folder.Length)
            .Any(path => glob.Matches(path.From(folder)));

        // A pattern without a slash means that name at any depth.
        private static Glob GlobOf(string pattern) => new(pattern.Contains('/') ? pattern.TrimStart('/') : $"**/{pattern}");
    }
}
