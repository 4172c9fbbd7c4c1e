using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Diffing;

namespace Crossplane.Fn.Cli.Printing;

/// <summary>Prints a plan for programs.</summary>
internal static class JsonPlan
{
    public static void Write(TextWriter output, Plan plan, bool isVerbose)
    {
        var summary = new JsonObject { ["compared"] = plan.IsCompared };
        foreach (var kind in Enum.GetValues<ChangeKind>())
        {
            summary[Word(kind)] = plan.Changes.Count(change => change.Kind == kind);
        }

        summary["destructive"] = plan.Changes.Count(change => change.IsDestructive);
        summary["unchecked"] = plan.Unchecked.Count;
        summary["errors"] = plan.Problems.Count(problem => !problem.IsWarning);
        var json = new JsonObject
        {
            ["summary"] = summary,
            ["claims"] = ListOf(plan.Changes, change => OfClaim(change, isVerbose)),
            ["unchecked"] = ListOf(plan.Unchecked, OfUnchecked),
            ["problems"] = ListOf(plan.Problems, ProblemPrinter.ToJson),
        };
        output.WriteLine(ReadableJson.Of(json));
    }

    private static JsonObject OfClaim(ClaimChange change, bool isVerbose) => new()
    {
        ["change"] = Word(change.Kind),
        ["kind"] = change.Source.Document.Kind,
        ["namespace"] = change.Source.Claim.Namespace,
        ["name"] = change.Source.Claim.Name,
        ["cluster"] = change.Source.Placement.Shown,
        ["owner"] = change.Source.Placement.Owner?.Name,
        ["file"] = change.Source.Document.Location.File,
        ["line"] = change.Source.Document.Location.Line,
        ["summary"] = change.Summary,
        ["dangers"] = ListOf(change.Dangers, OfDanger),
        ["fields"] = ListOf(change.Fields, OfField),
        ["resources"] = ListOf(change.Resources, resource => new JsonObject
        {
            ["change"] = Word(resource.Kind),
            ["key"] = resource.Key,
            ["fields"] = ListOf(isVerbose || resource.Kind == ChangeKind.Changed ? resource.Fields : [], OfField),
        }),
    };

    private static JsonObject OfUnchecked(Unchecked part) =>
        new() { ["file"] = part.Location.File, ["line"] = part.Location.Line, ["reason"] = part.Reason };

    private static JsonObject OfDanger(Danger danger) => new() { ["kind"] = Word(danger.Kind), ["message"] = danger.Text };

    private static JsonObject OfField(FieldChange field) =>
        new() { ["path"] = field.Path, ["before"] = ValueOf(field.Before), ["after"] = ValueOf(field.After) };

    private static JsonNode? ValueOf(string? shown) => shown switch
    {
        null => null,
        FieldChange.Hidden => shown,
        _ => JsonNode.Parse(shown),
    };

    private static JsonArray ListOf<T>(IEnumerable<T> items, Func<T, JsonNode> convert) => new([.. items.Select(convert)]);

    private static string Word<T>(T kind)
        where T : struct, Enum => kind.ToString().ToLowerInvariant();
}
