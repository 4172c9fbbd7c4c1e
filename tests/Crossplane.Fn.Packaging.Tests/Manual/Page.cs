using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Extensions.Tables;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Crossplane.Fn.Packaging.Tests.Manual;

/// <summary>A fenced block. <paramref name="Mark"/> is what follows the language, which readers do not see.</summary>
internal sealed record Listing(string Language, string Mark, string Text, int Line);

/// <summary>A table's row: the names in its first cell, and all of its text.</summary>
internal sealed record Row(IReadOnlyList<string> Names, string Text);

/// <summary>One Markdown file of this checkout.</summary>
internal sealed class Page
{
    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument document;
    private readonly string[] lines;

    public Page(string path)
    {
        var text = Project.Read(path);
        (document, lines) = (Markdown.Parse(text, GitHub), text.Split('\n'));
    }

    /// <summary>The paths of the manual's pages.</summary>
    public static IEnumerable<string> All =>
        Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Repository.Root, file))
            .Concat(["README.md", "CONTRIBUTING.md", "package/README.md"])
            .Order(StringComparer.Ordinal);

    public IEnumerable<Listing> Listings =>
        from block in document.Descendants<FencedCodeBlock>()
        select new Listing(block.Info ?? "", block.Arguments ?? "", $"{block.Lines}\n", block.Line + 1);

    public IEnumerable<string> Links => document.Descendants<LinkInline>().Select(link => link.Url ?? "");

    public IEnumerable<string> Anchors => document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id!);

    /// <summary>The rows of every table whose first column has this title.</summary>
    public IEnumerable<Row> Rows(string title) =>
        from table in document.Descendants<Table>()
        where lines[table[0].Line].Split('|')[1].Trim() == title
        from row in table.Cast<TableRow>().Skip(1)
        select new Row([.. row[0].Descendants<CodeInline>().Select(code => code.Content)], lines[row.Line]);
}
