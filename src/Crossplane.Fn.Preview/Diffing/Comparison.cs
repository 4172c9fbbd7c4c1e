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
    private readonly Foundations foundations;
    private readonly Successions successions;
    private readonly ClaimDiff diff;
    private readonly Removals removals;
    private readonly Moves moves;
    private readonly Dictionary<(Step, Step), bool> sameInputs = [];
    private readonly List<Unchecked> uncheckedChanges = [];

    public Comparison(Revision old, Revision now, ICollection<Problem> problems)
    {
        (this.old, this.now) = (old, now);
        var matching = new Matching(old.Inventory, now.Inventory);
        matches = matching.Between(Built(old), Built(now), source => source.Identity, source => source.Placed);
        matches.RemoveAll(WasNeverApplied);
        edited = [.. matches.Where(match => !IsSameRequest(match))];
        editedNames = [.. edited.Select(match => Renders.NameOf((match.Now ?? match.Old)!))];

        var pruning = new Pruning(old.Inventory, now.Inventory, matching);
        foundations = new Foundations(old, now, matching, pruning);
        successions = new Successions(old, now, matching, matches);
        diff = new ClaimDiff(old.Renders, now.Renders, problems);
        removals = new Removals(old, now, diff, pruning, foundations, uncheckedChanges);
        moves = new Moves(old, pruning, removals, uncheckedChanges);
    }

    /// <summary>The changes by claim, and those that could not be judged.</summary>
    public (List<ClaimChange> Changes, List<Unchecked> Unchecked) Run()
    {
        removals.NoteUnbuilt();
        var changes = matches.Select(ChangeOf).OfType<ClaimChange>().Where(change => !change.IsEmpty)
            .OrderBy(change => change.Source.Placement.Shown, StringComparer.Ordinal)
            .ThenBy(change => change.Source.Identity, StringComparer.Ordinal)
            .ToList();
        return (changes, uncheckedChanges);
    }

    // A claim that was not built on one side cannot be compared with the other. Its files are unchecked if they change.
    private List<ClaimSource> Built(Revision side)
    {
        var unbuilt = UnbuiltIn(old).Concat(UnbuiltIn(now)).ToHashSet();
        return unbuilt.Count == 0
            ? [.. side.Claims]
            : [.. side.Claims.Where(source => !unbuilt.Contains((source.Placement.Place, side.FileOf(source))))];
    }

    private static IEnumerable<(string Place, string File)> UnbuiltIn(Revision side) =>
        side.Claims.Where(source => source.Placement.IsUnbuilt).Select(source => (source.Placement.Place, side.FileOf(source)));

    // A file that stood by itself, and that an existing overlay or cluster now lists, was only waiting for that.
    private bool WasNeverApplied(Match<ClaimSource> match)
    {
        if (match is not { Old.Placement.Start: { } file, Now: null }
            || !now.Inventory.Includers.TryGetValue(file, out var includer))
        {
            return false;
        }

        // An overlay such as prod was applied itself, also if another overlay now takes it for its base.
        var wasEnvironment = includer.Start is not null && Environments.IsOne(match.Old.Placement.Place);
        return old.Inventory.Places.Contains(includer.Place) && !wasEnvironment;
    }

    // The function is pure, so the same request needs no second look.
    private bool IsSameRequest(Match<ClaimSource> match)
    {
        if (match is not { Old: { } before, Now: { } after })
        {
            return false;
        }

        var (oldSteps, newSteps) = (old.StepsOf(before), now.StepsOf(after));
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
            return removals.Of(match.Old!);
        }

        uncheckedChanges.AddRange(UnknownVariables.Between(old, match.Old, now, after));
        if (match.Old is not { } before)
        {
            return Creation(after);
        }

        if (foundations.Under(before) is { } collapse && old.IsOurs(before))
        {
            var goesWithParent = before.Parent is { } parent && foundations.Under(parent) is not null;
            return goesWithParent ? null : removals.Deletion(before, collapse);
        }

        if (LostComposition(before, after) is { } lost)
        {
            var reason = $"Composition {lost.Name} is no longer applied, and nothing here composes its claims instead";
            uncheckedChanges.Add(new Unchecked(lost.Document.Location, reason));
            return null;
        }

        var edit = edited.Contains(match) || RefersToEdited(after) ? Edit(before, after) : null;
        var change = edit ?? new ClaimChange(ChangeKind.Changed, after);
        return change with { Dangers = [.. moves.DangersOf(before, after, match.IsDoubtful), .. change.Dangers] };
    }

    // The built-in composer would step in here, but a cluster has only the Compositions that were applied to it.
    private Composition? LostComposition(ClaimSource before, ClaimSource after)
    {
        var fallsBackOnBuiltIn = now.Renders.ReconcileOf(after) is { Pipeline.Composition: null };
        var asksForSame = JsonNode.DeepEquals(before.Selection.Field("compositionRef"), after.Selection.Field("compositionRef"));
        return fallsBackOnBuiltIn && asksForSame ? old.Renders.ReconcileOf(before)?.Pipeline.Composition : null;
    }

    private bool RefersToEdited(ClaimSource source) =>
        now.RenderOf(source) is { } rendered && rendered.Requirements.Select(Renders.NameIn).Any(editedNames.Contains);

    private ClaimChange? Creation(ClaimSource source)
    {
        if (!now.CanCompose(source))
        {
            return null;
        }

        var rendered = now.Renders.Of(source);
        var change = diff.Creation(rendered);
        var succession = rendered.IsFatal ? null : successions.DangerOf(rendered, isNew: true);
        return succession is null ? change : change with { Dangers = [succession, .. change.Dangers] };
    }

    private ClaimChange? Edit(ClaimSource before, ClaimSource after)
    {
        // If the old revision had errors, this may be the repair of one.
        var isComparable = now.CanCompose(after) && (old.CanCompose(before) || old.HasErrors);
        if (!isComparable)
        {
            if (!now.HasErrors && (now.IsOurs(after) || old.IsOurs(before)))
            {
                var reason = $"{after} or its Composition changes, and it cannot be composed here";
                uncheckedChanges.Add(new Unchecked(after.Document.Location, reason));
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
        Danger?[] more = [succession, LostProtection(before, after)];
        return change with { Dangers = [.. change.Dangers, .. more.OfType<Danger>()] };
    }

    private static Danger? LostProtection(ClaimSource before, ClaimSource after) =>
        ProtectionOf(before) is { } mark && ProtectionOf(after) is null
            ? new Danger(DangerKind.Warning, $"loses {mark}: from now on, it is deleted if it leaves the repository")
            : null;

    private static string? ProtectionOf(ClaimSource source) =>
        Owner.ProtectionOf(source.Document, source.Placement.Owner?.Tool, isCascade: false);
}
