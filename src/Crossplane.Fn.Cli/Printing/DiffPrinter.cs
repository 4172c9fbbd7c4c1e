using Crossplane.Fn.Preview.Diffing;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Printing;

/// <summary>Prints changes for a terminal or for a pull request. Every line starts with its mark: + - ~ or !.</summary>
internal static class DiffPrinter
{
    public static void WriteText(TextWriter output, IReadOnlyList<ClaimChange> changes, int errors, bool inColour)
    {
        foreach (var change in changes)
        {
            foreach (var line in Body(change).Prepend($"{MarkOf(change.Kind)} {change.Title}"))
            {
                output.WriteLine(inColour ? $"\e[{ColourOf(line[0])}m{line}\e[0m" : line);
            }

            output.WriteLine();
        }

        output.WriteLine(Summary(changes, errors));
    }

    // No line in a fence can begin with a backtick, so none can end it.
    public static void WriteMarkdown(TextWriter output, IReadOnlyList<ClaimChange> changes, IReadOnlyList<Problem> errors)
    {
        output.WriteLine($"**{Summary(changes, errors.Count)}**");
        if (errors.Count > 0)
        {
            WriteFence(output, errors.Select(problem => $"! {problem}"));
        }

        foreach (var change in changes)
        {
            var warning = change.Refusals.Count > 0 ? " (refused)" : change.IsDestructive ? " (destructive)" : "";
            output.WriteLine($"\n### {change.Kind}{warning}: `{Problem.OneLine(change.Title).Replace('`', '\'')}`");
            WriteFence(output, Body(change));
        }
    }

    private static void WriteFence(TextWriter output, IEnumerable<string> lines) =>
        output.WriteLine($"\n```diff\n{string.Join('\n', lines)}\n```");

    private static IEnumerable<string> Body(ClaimChange change) =>
        Fields(change.Fields, indent: 3)
            .Concat(change.Refusals.Select(refusal => $"!   REFUSED {refusal}"))
            .Concat(change.Resources.SelectMany(Lines))
            .Select(Problem.OneLine);

    private static IEnumerable<string> Lines(ResourceChange resource) => Fields(resource.Fields, indent: 5).Prepend(
        $"{(resource.IsDestructive ? '!' : MarkOf(resource.Kind))}   {resource.Title} is "
            + $"{resource.Kind.ToString().ToLowerInvariant()}"
        + (resource.Consequence is null ? "" : $": {resource.Consequence}"));

    private static IEnumerable<string> Fields(IEnumerable<FieldChange> fields, int indent)
    {
        var space = new string(' ', indent);
        foreach (var (path, before, after) in fields)
        {
            if (before is not null)
            {
                yield return $"-{space}{path}: {before}";
            }

            if (after is not null)
            {
                yield return $"+{space}{path}: {after}";
            }
        }
    }

    private static char MarkOf(ChangeKind kind) => kind switch
    {
        ChangeKind.Created => '+',
        ChangeKind.Deleted => '-',
        _ => '~',
    };

    private static string ColourOf(char mark) => mark switch
    {
        '+' => "32",
        '-' => "31",
        '~' => "33",
        _ => "1;31",
    };

    private static string Summary(IReadOnlyList<ClaimChange> changes, int errors)
    {
        int Count(ChangeKind kind) => changes.Count(change => change.Kind == kind);
        return changes.Count + errors == 0
            ? "No changes."
            : $"Claims: {Count(ChangeKind.Created)} created, {Count(ChangeKind.Changed)} changed, "
                + $"{Count(ChangeKind.Deleted)} deleted. "
                + $"Destructive: {changes.Count(change => change.IsDestructive)}. Errors: {errors}.";
    }
}
