using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>Decides what becomes of each claim. Only those that a change can reach are rendered a second time.</summary>
internal sealed class Comparison
{
    private readonly Revision old;
    private readonly Revision now;
    private readonly List<Match<ClaimSource>> matches;
    private readonly HashSet<Match<ClaimSource>> edited;
    private readonly HashSet<(string?, string?)> editedNames;
    private readonly Pruning pruning;
    private readonly Foundations foundations;
    private readonly Successions successions;
    private readonly ClaimDiff diff;
    private readonly Dictionary<(Step, Step), bool> sameInputs = [];

    public Comparison(Revision old, Revision now, ICollection<Problem> problems)
    {
        (this.old, this.now) = (old, now);
        var matching = new Matching(old.Inventory, now.Inventory);
        matches = matching.Between(Built(old), Built(now), source => source.Claim.Identity, source => source.Placed);
        matches.RemoveAll(WasNeverApplied);
        edited = [.. matches.Where(match => !IsSameRequest(match))];
        editedNames = [.. edited.Select(match => Renders.NameOf((match.Now ?? match.Old)!))];
        pruning = new Pruning(old.Inventory, now.Inventory, matching);
        foundations = new Foundations(old, now, matching, pruning);
        successions = new Successions(old, now, matching, matches);
        diff = new ClaimDiff(old.Renders, now.Renders, problems);
        Unchecked =
        [
            .. from source in old.Claims.Where(source => source.Placement.IsUnbuilt && old.IsOurs(source))
               let collapse = foundations.Under(source)
               where collapse is not null
               select new Unchecked(source.Document.Location, $"{source} was not built, and {collapse}"),
        ];
    }

    public List<Unchecked> Unchecked { get; }

    public List<ClaimChange> Changes() =>
    [
        .. matches.Select(ChangeOf).OfType<ClaimChange>().Where(change => !change.IsEmpty)
            .OrderBy(change => change.Source.Placement.Shown, StringComparer.Ordinal)
            .ThenBy(change => change.Source.Claim.Identity, StringComparer.Ordinal),
    ];

    // A claim that was not built on one side cannot be compared with the other. Its files are unchecked if they change.
    private List<ClaimSource> Built(Revision side)
    {
        var unbuilt = new[] { old, now }
            .SelectMany(either => either.Claims.Where(source => source.Placement.IsUnbuilt).Select(source => (source.Placement.Place, either.FileOf(source))))
            .ToHashSet();
        return [.. side.Claims.Where(source => unbuilt.Count == 0 || !unbuilt.Contains((source.Placement.Place, side.FileOf(source))))];
    }

    // Files that were only waiting for an existing overlay or cluster to list them.
    private bool WasNeverApplied(Match<ClaimSource> match) =>
        match is { Old.Placement.Start: { } start, Now: null }
        && now.Inventory.Includers.TryGetValue(start, out var includer)
        && old.Inventory.Places.Contains(includer.Place);

    // The function is pure, so the same request needs no second look.
    private bool IsSameRequest(Match<ClaimSource> match)
    {
        if (match is not { Old: { } before, Now: { } after })
        {
            return false;
        }

        var (oldSteps, newSteps) = (old.Renders.ReconcileOf(before)?.Steps ?? [], now.Renders.ReconcileOf(after)?.Steps ?? []);
        return JsonNode.DeepEquals(before.Document.Json, after.Document.Json)
            && oldSteps.Count == newSteps.Count
            && oldSteps.Zip(newSteps).All(IsSameInput);
    }

    private bool IsSameInput((Step Old, Step Now) steps) => sameInputs.TryGetValue(steps, out var isSame)
        ? isSame
        : sameInputs[steps] = JsonNode.DeepEquals(steps.Old.Input, steps.Now.Input);

    private ClaimChange? ChangeOf(Match<ClaimSource> match)
    {
        if (match.Now is not { } after)
        {
            return Removal(match.Old!);
        }

        NoteUnknowns(match, after);
        if (match.Old is not { } before)
        {
            return Creation(after);
        }

        if (foundations.Under(before) is { } collapse && old.IsOurs(before))
        {
            return Deletion(before, collapse);
        }

        var change = (IsReached(match, after) ? Edit(before, after) : null) ?? new ClaimChange(ChangeKind.Changed, after);
        return change with { Dangers = [.. OfMove(match, before, after), .. change.Dangers] };
    }

    private bool IsReached(Match<ClaimSource> match, ClaimSource after) => edited.Contains(match)
        || (now.RenderOf(after)?.Requirements.Any(selector => editedNames.Contains(Renders.NameIn(selector))) ?? false);

    private ClaimChange? Creation(ClaimSource source)
    {
        if (now.Renders.ReconcileOf(source) is null)
        {
            return null;
        }

        var rendered = now.Renders.Of(source);
        var change = diff.Creation(rendered);
        return !rendered.IsFatal && successions.DangerOf(rendered, isNew: true) is { } danger ? change with { Dangers = [danger, .. change.Dangers] } : change;
    }

    private ClaimChange? Edit(ClaimSource before, ClaimSource after)
    {
        if (now.Renders.ReconcileOf(after) is null || (old.Renders.ReconcileOf(before) is null && !old.HasErrors))
        {
            if (!now.HasErrors && (now.IsOurs(after) || old.IsOurs(before)))
            {
                Unchecked.Add(new Unchecked(after.Document.Location, $"{after} or its Composition changes, and it cannot be composed here"));
            }

            return null;
        }

        var fresh = now.Renders.Of(after);
        if (old.RenderOf(before) is not { } earlier)
        {
            return ClaimDiff.Repair(before, fresh);
        }

        var change = diff.Edit(earlier, fresh);
        var succession = before.WrittenSecret == after.WrittenSecret ? null : successions.DangerOf(fresh, isNew: false);
        var exposure = Owner.ProtectionOf(before.Document, before.Placement.Owner?.Tool, isCascade: false) is { } mark
            && Owner.ProtectionOf(after.Document, after.Placement.Owner?.Tool, isCascade: false) is null
                ? new Danger(DangerKind.Warning, $"loses {mark}: from now on, it is deleted if it leaves the repository")
                : null;
        return change with { Dangers = [.. change.Dangers, .. new[] { succession, exposure }.OfType<Danger>()] };
    }

    private ClaimChange? Removal(ClaimSource source)
    {
        if (!old.IsOurs(source))
        {
            return null;
        }

        var collapse = foundations.Under(source);
        return collapse is null && pruning.WhyKept(source.Placed) is { } reason
            ? new ClaimChange(ChangeKind.Orphaned, source) { Summary = $"leaves the repository and is left in place, because {reason}" }
            : Deletion(source, collapse);
    }

    private ClaimChange? Deletion(ClaimSource source, Collapse? collapse)
    {
        if (old.RenderOf(source) is not { } rendered)
        {
            Unchecked.Add(new Unchecked(source.Document.Location, $"{source} is deleted, and since it cannot be composed here, it is not known what goes with it"));
            return null;
        }

        var change = diff.Deletion(rendered, collapse);
        return collapse is null ? change : change with
        {
            Dangers = change.Dangers.Count == 0
                ? [new Danger(DangerKind.Destructive, $"IS DELETED: {collapse}")]
                : [.. change.Dangers.Select(danger => danger with { Text = $"{danger.Text}: {collapse}" })],
        };
    }

    /// <summary>What a claim risks by changing its owner or its folder.</summary>
    private IEnumerable<Danger> OfMove(Match<ClaimSource> match, ClaimSource before, ClaimSource after)
    {
        var risk = pruning.RiskTo(before.Placed, after.Placed);
        if ((risk is null && !match.IsDoubtful) || !old.IsOurs(before))
        {
            return [];
        }

        var losses = Deletion(before, collapse: null)?.Dangers ?? [];
        if (risk is not null)
        {
            var remedy = "first merge prune: false, or the annotation that keeps it";
            return losses.Count == 0
                ? [new Danger(DangerKind.Warning, $"{risk}. Its Secret is gone until it is made anew")]
                : losses.Select(loss => loss with { Text = $"{risk}, which {loss.Text}; {remedy}" });
        }

        var move = $"left {before.Placement.Place} for {after.Placement.Place}";
        if (losses is [var first, ..] && pruning.WhyKept(before.Placed with { Placement = before.Placement with { Owner = null } }) is null)
        {
            Unchecked.Add(new Unchecked(after.Document.Location, $"{after} {move}. If those are two clusters, that {first.Text}"));
        }

        return [new Danger(DangerKind.Warning, $"{move}. If those are two clusters, it is deleted in one and made anew in the other")];
    }

    // A variable that nobody touched has the same value on both sides. That is enough, unless a guard would need the value.
    private void NoteUnknowns(Match<ClaimSource> match, ClaimSource after)
    {
        var unknowns = now.UnknownsOf(after).ToList();
        var earlier = match.Old is null ? unknowns.FindAll(unknown => unknown.Document != after.Document) : [.. old.UnknownsOf(match.Old)];
        if (unknowns.Count + earlier.Count == 0 || !now.IsOurs(after))
        {
            return;
        }

        var isEdited = !JsonNode.DeepEquals(match.Old?.Spec, after.Spec);
        var doubtful = unknowns
            .Where(unknown => !earlier.Exists(other => other.Field == unknown.Field) || (isEdited && unknown.Field.IsLeftOut && unknown.Document == after.Document))
            .Select(unknown => (Location: unknown.Document.Locate(unknown.Field.Path), unknown.Field))
            .Concat(earlier.Where(other => !unknowns.Exists(unknown => unknown.Field.Path == other.Field.Path))
                .Select(other => (Location: after.Document.Locate(other.Field.Path), other.Field)));
        Unchecked.AddRange(doubtful.Select(found => new Unchecked(found.Location, $"{found.Field.Path} depends on ${{{found.Field.Variable}}}, whose value these files do not tell")));
    }
}
