using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>One <c>copy</c> of a Flux ArtifactGenerator, which puts files where <c>cp -r</c> would.</summary>
internal sealed class ArtifactCopy(SourceFiles source, string pattern, JsonNode? copy)
{
    private readonly string to = copy.Field("to").AsText() ?? "";
    private readonly string start = source.Top.Then(Glob.FixedPartOf(pattern));

    private readonly List<Glob> excluded =
    [
        .. copy.Field("exclude").Items().Select(entry => entry.AsText() ?? "")
            .Select(text => new Glob(text.Contains('/', StringComparison.Ordinal) ? text : $"**/{text}")),
    ];

    private bool HasWildcard => Glob.FixedPartOf(pattern) != pattern;

    public void AddTo(ArtifactTree artifact)
    {
        var tree = source.Checkout.Tree;
        var destination = ArtifactTree.Top.Then(to.Split('/', 2).ElementAtOrDefault(1) ?? "");
        if (source.Checkout.Reach(start, source.Top) is null)
        {
            return;
        }

        if (tree.IsFile(start))
        {
            var isIntoFolder = to.EndsWith('/') || artifact.IsFolder(destination);
            Copy(start, isIntoFolder ? destination.Then(Path.GetFileName(start)) : destination);
            return;
        }

        var glob = new Glob($"{pattern.TrimEnd('/')}{{,/**}}");
        var files = tree.IsFolder(start) ? tree.FilesIn(start, _ => true) : [];
        var from = BaseFolder();
        foreach (var file in files.Where(file => !HasWildcard || glob.Matches(file.From(source.Top))))
        {
            Copy(file, destination.Then(file.From(from)));
        }

        void Copy(string file, string path)
        {
            if (source.Checkout.Reach(file, file.Parent()) is not null && !IsExcluded(file))
            {
                artifact.Copy(file, path);
            }
        }
    }

    /// <summary>A copy keeps the part of its path below this folder.</summary>
    private string BaseFolder()
    {
        if (!HasWildcard)
        {
            return start.Parent();
        }

        return pattern == $"{Glob.FixedPartOf(pattern)}/**" ? start : source.Top;
    }

    private bool IsExcluded(string file) => excluded.Count > 0 && file.Upwards().TakeWhile(path => path.IsWithin(start))
        .Any(path => excluded.Exists(glob => glob.Matches(path.From(source.Top)) || glob.Matches(path.From(start))));
}
