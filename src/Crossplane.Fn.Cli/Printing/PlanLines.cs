using Crossplane.Fn.Preview.Diffing;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Printing;

/// <summary>A plan as lines for people. Every line starts with its mark: + - ~ ! or ?.</summary>
internal sealed class PlanLines(Plan plan, bool isVerbose)
{
    private const int MostFieldsInBrief = 4;

    public string Summary
    {
        get
        {
            var errors = plan.Problems.Count(problem => !problem.IsWarning);
            if (!plan.IsCompared)
            {
                return $"Nothing was compared, because the files have errors. Errors: {errors}.";
            }

            if (plan.Changes.Count + plan.Unchecked.Count + errors == 0)
            {
                return "No changes.";
            }

            var orphaned = Count(ChangeKind.Orphaned) is > 0 and var count ? $", {count} left in place" : "";
            var notChecked = plan.Unchecked.Count > 0 ? $" Unchecked: {plan.Unchecked.Count}." : "";
            return $"Claims: {Count(ChangeKind.Created)} created, {Count(ChangeKind.Changed)} changed, "
                + $"{Count(ChangeKind.Deleted)} deleted{orphaned}. "
                + $"Destructive: {plan.Changes.Count(change => change.IsDestructive)}. Errors: {errors}.{notChecked}";
        }
    }

    /// <summary>What a reviewer must read, the worst first. Empty sections are left out.</summary>
    public IEnumerable<(string Heading, List<string> Lines)> Alerts => new (string Heading, List<string> Lines)[]
    {
        ("Destructive", Dangers(DangerKind.Destructive)),
        ("Refused", Dangers(DangerKind.Refused)),
        ("Unchecked", [.. plan.Unchecked.Select(LineOf)]),
        ("Warnings", Dangers(DangerKind.Warning)),
    }.Where(section => section.Lines.Count > 0);

    /// <summary>The problems that are not among the alerts already.</summary>
    public List<string> Problems
    {
        get
        {
            var dangers = plan.Changes.SelectMany(change => change.Dangers).ToHashSet();
            var others = plan.Problems.Where(problem => !dangers.Contains(Danger.OfRefusal(problem)));
            return [.. others.OrderBy(problem => problem.IsWarning).Select(problem => $"! {problem}")];
        }
    }

    /// <summary>The lines of each claim.</summary>
    public IEnumerable<List<string>> Claims => plan.Changes.Select(LinesOf);

    private static string LineOf(Unchecked part) =>
        Problem.OneLine($"? {part.Location.File}:{part.Location.Line}: unchecked: {part.Reason}");

    private List<string> LinesOf(ClaimChange change) =>
        [.. Body(change).Prepend($"{MarkOf(change.Kind)} {change.Source.Title}").Select(Problem.OneLine)];

    private int Count(ChangeKind kind) => plan.Changes.Count(change => change.Kind == kind);

    private List<string> Dangers(DangerKind kind) =>
    [
        .. from change in plan.Changes
           from danger in change.Dangers
           where danger.Kind == kind
           select Problem.OneLine($"! {change.Source.Title}: {danger.Text}"),
    ];

    private IEnumerable<string> Body(ClaimChange change)
    {
        string[] summary = change.Summary is null ? [] : [$"{MarkOf(change.Kind)}   {change.Summary}"];
        if (isVerbose)
        {
            return summary.Concat(Fields(change.Fields, indent: 3)).Concat(change.Resources.SelectMany(InFull));
        }

        return change.Kind == ChangeKind.Changed
            ? Fields(change.Fields, indent: 3).Concat(change.Resources.Select(InBrief))
            : summary;
    }

    private static IEnumerable<string> InFull(ResourceChange resource) =>
        Fields(resource.Fields, indent: 5).Prepend($"{MarkOf(resource.Kind)}   {resource.Title} is {Verb(resource.Kind)}");

    private static string InBrief(ResourceChange resource)
    {
        if (resource.Kind != ChangeKind.Changed)
        {
            return $"{MarkOf(resource.Kind)}   {resource.Key} is {Verb(resource.Kind)}";
        }

        var shown = resource.Fields.Take(MostFieldsInBrief)
            .Select(field => $"{field.Path.Split("spec.")[^1]} {field.Before ?? "unset"} → {field.After ?? "unset"}");
        var more = resource.Fields.Count - MostFieldsInBrief;
        return $"~   {resource.Key}: {string.Join(", ", shown)}{(more > 0 ? $", and {more} more" : "")}";
    }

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

    private static string Verb(ChangeKind kind) => kind.ToString().ToLowerInvariant();

    private static char MarkOf(ChangeKind kind) => kind switch
    {
        ChangeKind.Created => '+',
        ChangeKind.Deleted => '-',
        _ => '~',
    };
}
