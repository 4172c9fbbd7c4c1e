using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>Renders a new claim against its old render, so that the function's own guards judge the change.</summary>
internal sealed class ClaimDiff(Renders old, Renders now, ICollection<Problem> problems)
{
    private const string NotCompared = "it or its Settings had errors before, so it is not compared with what the cluster has";

    private static readonly Dictionary<string, Resource> Nothing = [];

    public ClaimChange Creation(Rendered rendered)
    {
        var settled = Simulation.Settle(rendered, now);
        return new ClaimChange(ChangeKind.Created, rendered.Source)
        {
            Summary = rendered.IsFatal ? null : ClaimSummary.Of(settled),
            Fields = FieldsBetween(null, rendered.Source),
            Resources = ResourceDiff.Between(Nothing, settled.Resources),
            Dangers = [.. Refusals(rendered)],
        };
    }

    public ClaimChange Deletion(Rendered rendered, Collapse? collapse)
    {
        var resources = Simulation.Settle(rendered, old).Resources;
        var deletedNamespace = collapse is { IsOfNamespace: true } ? rendered.Source.Claim.Namespace : null;
        var losses = Consequences.OfDeletion(resources, deletedNamespace);
        var remains = losses.Count == 0 ? Consequences.RemainsOf(resources) : null;
        return new ClaimChange(ChangeKind.Deleted, rendered.Source)
        {
            Summary = remains is null ? "is deleted" : $"is deleted, and {remains}",
            Resources = ResourceDiff.Between(resources, Nothing),
            Dangers = losses,
        };
    }

    public ClaimChange Edit(Rendered earlier, Rendered fresh)
    {
        // A value that stands in for a variable on one side only would be judged as a change. Such an edit is unchecked.
        var fields = FieldsBetween(earlier.Source, fresh.Source);
        if (!StandInsOf(earlier).SequenceEqual(StandInsOf(fresh)))
        {
            return new ClaimChange(ChangeKind.Changed, fresh.Source) { Fields = fields };
        }

        var before = Simulation.Settle(earlier, old);
        var edited = now.Render(fresh.Reconcile with { Observed = Simulation.Applied(before) });
        var after = edited.IsFatal ? before.Resources : Simulation.Settle(edited, now).Resources;

        // Without a field whose variable is unknown, the guards would judge another claim. That is unchecked too.
        var isBlind = fields.Count > 0 && (LacksField(before) || LacksField(fresh));
        problems.AddRange(isBlind ? [] : edited.Problems);
        return new ClaimChange(ChangeKind.Changed, fresh.Source)
        {
            Fields = fields,
            Resources = ResourceDiff.Between(before.Resources, after),
            Dangers = [.. isBlind ? [] : Refusals(edited), .. Consequences.Of(before.Resources, after)],
        };
    }

    /// <summary>The cluster has whatever the claim said before it broke, or nothing.</summary>
    public static ClaimChange Repair(ClaimSource before, Rendered fresh) => new(ChangeKind.Changed, fresh.Source)
    {
        Fields = FieldsBetween(before, fresh.Source),
        Dangers =
        [
            .. Refusals(fresh),
            new Danger(DangerKind.Warning, NotCompared),
        ],
    };

    // A variable is shown as it is written, and not by what stands in for it.
    private static List<FieldChange> FieldsBetween(ClaimSource? before, ClaimSource after)
    {
        static string? Shown(ClaimSource? source, string path, string? value) =>
            source?.Document.IsUnknown(path) == true && source.Document.SpellingOf(path) is { } written
                ? JsonValue.Create(written).ToJsonString()
                : value;

        return
        [
            .. from change in FieldDiff.Between(before?.Spec, after.Spec, "spec")
               let path = change.Path
               select new FieldChange(path, Shown(before, path, change.Before), Shown(after, path, change.After)),
        ];
    }

    private static IEnumerable<string> StandInsOf(Rendered rendered) => rendered.Source.Document.Unknowns
        .Where(unknown => unknown.Matters)
        .Select(unknown => unknown.Path)
        .Order(StringComparer.Ordinal);

    private static bool LacksField(Rendered rendered) => rendered.Source.Document.Unknowns.Any(unknown => unknown.IsLeftOut);

    private static IEnumerable<Danger> Refusals(Rendered rendered) =>
        rendered.Problems.Select(problem => new Danger(DangerKind.Refused, $"REFUSED {problem.Text}"));
}
