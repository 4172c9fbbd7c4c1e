using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Schemas;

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
            Dangers = [.. Refusals(rendered.Problems)],
        };
    }

    public ClaimChange Deletion(Rendered rendered, Collapse? collapse)
    {
        var settled = Simulation.Settle(rendered, old);
        var resources = Unfolded(settled, _ => true);
        var deletedNamespace = collapse is { IsOfNamespace: true } ? rendered.Source.Claim.Namespace : null;
        var losses = Consequences.OfDeletion(resources, deletedNamespace);
        var remains = losses.Count == 0 ? Consequences.RemainsOf(resources) : null;
        return new ClaimChange(ChangeKind.Deleted, rendered.Source)
        {
            Summary = remains is null ? "is deleted" : $"is deleted, and {remains}",
            Resources = ResourceDiff.Between(settled.Resources, Nothing),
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
        List<Problem> refusals = isBlind ? [] : [.. edited.Problems, .. BrokenRules(earlier.Source, fresh.Source)];
        problems.AddRange(refusals);
        refusals.RemoveAll(problem => problem.IsWarning);
        return new ClaimChange(ChangeKind.Changed, fresh.Source)
        {
            Fields = fields,
            Resources = ResourceDiff.Between(before.Resources, after),
            Dangers = [.. Refusals(refusals), .. Consequences.Of(Unfolded(before, key => !after.ContainsKey(key)), after)],
        };
    }

    /// <summary>The cluster has whatever the claim said before it broke, or nothing.</summary>
    public static ClaimChange Repair(ClaimSource before, Rendered fresh) => new(ChangeKind.Changed, fresh.Source)
    {
        Fields = FieldsBetween(before, fresh.Source),
        Dangers = [.. Refusals(fresh.Problems), new Danger(DangerKind.Warning, NotCompared)],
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

    private static IEnumerable<Danger> Refusals(IEnumerable<Problem> problems) => problems.Select(Danger.OfRefusal);

    private static List<Problem> BrokenRules(ClaimSource before, ClaimSource after) =>
        after.Definition?.SchemaOf(after.Document.ApiVersion, after.Document.Kind) is { } schema
            ? RuleCheck.Of(after.Document, schema, before.Document)
            : [];

    /// <summary>
    /// An old claim's resources, with each child that is deleted replaced by that child's resources. A child that stays is
    /// left out, since it is compared as a claim of its own.
    /// </summary>
    private Dictionary<string, Resource> Unfolded(Rendered parent, Func<string, bool> isDropped)
    {
        var resources = new Dictionary<string, Resource>();
        foreach (var (key, resource) in parent.Resources)
        {
            var child = old.ChildOf(parent.Source, key);
            var isWrapped = child?.Source.Parentage?.IsWrapped == true;
            var outlivesWrapper = isWrapped && !(isDropped(key) && ManagementPolicies.DeletesExternally(resource));
            if (child is not { IsFatal: false } || outlivesWrapper)
            {
                resources[key] = resource;
            }
            else if (isDropped(key))
            {
                foreach (var own in Unfolded(Simulation.Settle(child, old), _ => true))
                {
                    resources[$"{key}/{own.Key}"] = own.Value;
                }
            }
        }

        return resources;
    }
}
