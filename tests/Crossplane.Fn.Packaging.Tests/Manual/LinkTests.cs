using System.Text.RegularExpressions;

namespace Crossplane.Fn.Packaging.Tests.Manual;

public sealed partial class LinkTests
{
    public static TheoryData<string> Pages => [.. Page.All];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file_and_a_heading(string path)
    {
        var broken = new Page(path).Links.Where(link => !link.StartsWith("https://") && !Resolves(path, link));

        Assert.Equal("", string.Join(' ', broken));
    }

    [Fact]
    public void The_index_lists_every_page()
    {
        var listed = new Page("docs/README.md").Links.Select(link => $"docs/{link.Split('#')[0]}");

        Assert.Equal(["docs/README.md"], Page.All.Where(path => path.StartsWith("docs/")).Except(listed));
    }

    [Fact]
    public void The_pages_that_programs_and_manifests_name_exist()
    {
        (string Folder, string Files)[] sources = [("src", "*.cs"), ("package", "*.yaml"), ("examples", "*.yaml")];
        var named = sources
            .SelectMany(source => Directory.GetFiles(Repository.PathOf(source.Folder), source.Files, SearchOption.AllDirectories))
            .SelectMany(file => PagePath().Matches(File.ReadAllText(file)).Select(match => match.Value))
            .ToList();

        Assert.NotEmpty(named);
        Assert.Empty(named.Except(Page.All));
    }

    private static bool Resolves(string from, string link)
    {
        var (file, anchor) = link.Split('#') is [var before, var after] ? (before, after) : (link, null);
        var target = Repository.PathOf(file == "" ? from : Path.Join(Path.GetDirectoryName(from), file));
        return Path.Exists(target) && (anchor is null || new Page(target).Anchors.Contains(anchor));
    }

    [GeneratedRegex(@"docs/[\w/-]+\.md")]
    private static partial Regex PagePath();
}
