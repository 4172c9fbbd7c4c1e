using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Finds the steps that compose a claim, as Crossplane would choose its Composition.</summary>
/// <param name="workspace">Has the Compositions and the Settings.</param>
/// <param name="problems">Gets what stands in the way.</param>
/// <param name="volunteersBlueprints">
/// Whether a Blueprint's Composition is used for an outside claim that does not name it.
/// </param>
public sealed class Pipelines(Workspace workspace, ICollection<Problem> problems, bool volunteersBlueprints)
{
    private readonly Dictionary<Step, bool> checkedSteps = new(ReferenceEqualityComparer.Instance);

    /// <summary>Null, with a problem that says why, if the claim cannot be composed here.</summary>
    public IReadOnlyList<Step>? StepsFor(ClaimSource source)
    {
        var named = source.Selection.Field("compositionRef").Field("name").AsText();
        var composition = Choose(source, named);
        var wantsDefault = named is null
            ? source.Selection.Field("compositionSelector") is null
            : named == source.Definition?.DefaultComposition;
        var isBuiltIn = wantsDefault && BuiltIn.ClaimKindOf(source.Document.ApiVersion, source.Document.Kind) is not null;
        if (composition is { Steps.Count: 0 } || (composition is null && !isBuiltIn))
        {
            var cause = composition is null
                ? "its Composition is not among the inputs; add it"
                : $"{composition.Name} does not use function-compose";
            problems.Add(
                source.Document.Warning(named is null ? "" : $"{source.SelectionPath}.compositionRef", $"not composed: {cause}"));
            return null;
        }

        if (composition is { OtherSteps.Count: > 0 })
        {
            var others = string.Join(", ", composition.OtherSteps);
            problems.Add(
                composition.Document.Warning("spec.pipeline", $"steps that call other functions are left out here: {others}"));
        }

        var steps = (composition?.Steps ?? [Step.WithoutInput])
            .Select(step => step.Input is null ? Nearest(source, workspace.Settings, settings => settings.Source!) ?? step : step)
            .ToList();
        return steps.TrueForAll(Check) ? steps : null;
    }

    /// <summary>Checks each input once, however many claims use it.</summary>
    public bool Check(Step step) =>
        checkedSteps.TryGetValue(step, out var fits) ? fits : checkedSteps[step] = step.Check(problems);

    private Composition? Choose(ClaimSource source, string? named)
    {
        var candidates = workspace.Compositions
            .Where(composition => composition.Composes(source.Document.ApiVersion, source.CompositeKind))
            .ToList();
        var labels = source.Selection.Field("compositionSelector").Field("matchLabels");
        var chosen = named is null && labels is not null
            ? candidates.FindAll(composition => HasLabels(composition, labels))
            : candidates.FindAll(composition => composition.Name == (named ?? source.Definition?.DefaultComposition));
        if (named is null && labels is null && chosen.Count == 0)
        {
            chosen = candidates.FindAll(composition => composition.Steps.Count > 0 && IsOffered(composition, source));
        }

        var ofFlavour = chosen.FindAll(composition => composition.TypeKind == source.CompositeKind);
        return Nearest(source, ofFlavour.Count > 0 ? ofFlavour : chosen, composition => composition.Document);
    }

    private static bool HasLabels(Composition composition, JsonNode labels)
    {
        var own = composition.Document.Json.Field("metadata").Field("labels");
        return labels.Fields().All(label => JsonNode.DeepEquals(label.Value, own.Field(label.Key)));
    }

    // A repository may hold many Blueprints, whose Compositions a cluster uses only for claims that name them.
    private bool IsOffered(Composition composition, ClaimSource source)
    {
        var folder = Kustomizations.FolderOf(composition.Document);
        var blueprint = Path.GetFileName(folder) == "compositions" ? Path.GetDirectoryName(folder) : folder;
        return volunteersBlueprints
            || !composition.Name.Contains(".bp-", StringComparison.Ordinal)
            || Path.GetFullPath(source.Document.Location.File)
                .StartsWith(blueprint + Path.DirectorySeparatorChar, StringComparison.Ordinal);
    }

    // A repository for several clusters has Settings for each; a claim belongs with those that share most of its path.
    private T? Nearest<T>(ClaimSource source, IReadOnlyList<T> candidates, Func<T, Document> documentOf)
        where T : class
    {
        if (candidates.Count < 2)
        {
            return candidates is [var only] ? only : null;
        }

        var nearest = candidates.GroupBy(candidate => Closeness(source.Document, documentOf(candidate)))
            .MaxBy(group => group.Key)!.ToList();
        var (first, other) = (documentOf(nearest[0]), documentOf(nearest[^1]));
        if (!JsonNode.DeepEquals(first.Json, other.Json))
        {
            problems.Add(source.Document.Warning("", $"both {first.Location} and {other.Location} could apply, and the first "
                + "is used; give only one of them, or choose a Composition with compositionRef"));
        }

        return nearest[0];
    }

    private static (int SharedFolders, bool IsAbove) Closeness(Document claim, Document other)
    {
        var (from, to) = (Folders(claim), Folders(other));
        var shared = from.AsSpan().CommonPrefixLength(to);
        return (shared, shared == to.Length);

        static string[] Folders(Document document) => Kustomizations.FolderOf(document).Split(Path.DirectorySeparatorChar);
    }
}
