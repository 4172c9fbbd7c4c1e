using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Rendering;

/// <param name="Composition">Null for the built-in one.</param>
/// <param name="Steps">Those that can be run here, each with its input.</param>
public sealed record Pipeline(Composition? Composition, IReadOnlyList<Step> Steps);

/// <summary>Finds the steps that compose a claim, as Crossplane would choose its Composition.</summary>
/// <param name="workspace">Has the Compositions and the Settings.</param>
/// <param name="problems">Gets what stands in the way.</param>
/// <param name="volunteersBlueprints">
/// Whether a Blueprint's Composition is used for an outside claim that does not name it.
/// </param>
public sealed class Pipelines(Workspace workspace, ICollection<Problem> problems, bool volunteersBlueprints)
{
    private readonly Dictionary<Step, bool> checkedSteps = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, NearestOffers<Composition>[]> choices = [];
    private readonly NearestOffers<Step> settings = new(workspace.Settings);

    /// <summary>Null, with a problem that says why, if the claim cannot be composed here.</summary>
    public Pipeline? For(ClaimSource source)
    {
        var named = source.Selection.At("compositionRef", "name").AsText();
        var composition = Choose(source, named);
        var canCompose = composition is null ? source.IsBuiltIn && WantsDefault(source, named) : composition.Steps.Count > 0;
        if (!canCompose)
        {
            var meant = composition ?? (WantsDefault(source, named) ? AnyOf(source) : null);
            var field = named is null ? "" : $"{source.SelectionPath}.compositionRef";
            problems.Add(source.Document.Warning(field, $"not composed: {WhyNotComposedBy(meant)}"));
            return null;
        }

        if (composition is { OtherSteps.Count: > 0 })
        {
            var others = string.Join(", ", composition.OtherSteps);
            var message = $"steps that call other functions are left out here: {others}; render --function runs them";
            problems.Add(composition.Document.Warning("spec.pipeline", message));
        }

        var steps = (composition?.Steps ?? [Step.WithoutInput]).Select(step => WithInput(step, source)).ToList();
        var hasSoundInputs = steps.TrueForAll(step => Check(step) && (step.Input is not null || !workspace.LacksSettings));
        return hasSoundInputs ? new Pipeline(composition, steps) : null;
    }

    /// <summary>Checks each input once, however many claims use it.</summary>
    public bool Check(Step step) =>
        checkedSteps.TryGetValue(step, out var fits) ? fits : checkedSteps[step] = step.Check(problems);

    private static bool WantsDefault(ClaimSource source, string? named) => named is null
        ? source.Selection.Field("compositionSelector") is null
        : named == source.Definition?.DefaultComposition;

    private static string WhyNotComposedBy(Composition? composition) => composition switch
    {
        { Steps.Count: 0, FunctionNames: [var function, ..] } =>
            $"{composition.Name} does not use function-compose; render it with --function {function}=HOST:PORT",
        { Steps.Count: 0 } => $"{composition.Name} does not use function-compose",
        _ => "its Composition is not among the inputs; add it",
    };

    // The nearest Settings stand in for the input of a step that has none.
    private Step WithInput(Step step, ClaimSource source) =>
        step is { Input: null, Outside: null } ? First(source, settings.For(source.Placement, _ => true)) ?? step : step;

    private Composition? AnyOf(ClaimSource source) => workspace.Compositions.Select(offer => offer.Item)
        .FirstOrDefault(composition => composition.Composes(source.Document.ApiVersion, source.CompositeKind));

    private Composition? Choose(ClaimSource source, string? named)
    {
        var labels = named is null ? source.Selection.At("compositionSelector", "matchLabels") : null;
        var key = $"{source.Document.ApiVersion} {source.CompositeKind} {named} {labels?.ToJsonString()}";
        if (!choices.TryGetValue(key, out var ranks))
        {
            choices[key] = ranks = [.. Ranks(source, named, labels).Select(rank => new NearestOffers<Composition>([.. rank]))];
        }

        var isChosen = named is not null || labels is not null;
        bool Fits(Offer<Composition> offer) =>
            isChosen || offer.Item.Name == source.Definition?.DefaultComposition || IsOffered(offer.Item, source);

        var nearest = ranks.Select(rank => rank.For(source.Placement, Fits)).FirstOrDefault(found => found.Count > 0);
        return First(source, nearest ?? []);
    }

    /// <summary>The Compositions that could serve, the better ones first.</summary>
    private IEnumerable<IEnumerable<Offer<Composition>>> Ranks(ClaimSource source, string? named, JsonNode? labels)
    {
        var candidates = workspace.Compositions
            .Where(offer => offer.Item.Composes(source.Document.ApiVersion, source.CompositeKind))
            .ToList();
        var chosen = candidates.FindAll(offer => labels is null
            ? offer.Item.Name == (named ?? source.Definition?.DefaultComposition)
            : HasLabels(offer.Item, labels));
        var others = candidates.FindAll(offer => named is null && labels is null && offer.Item.Steps.Count > 0);
        bool IsOfFlavour(Offer<Composition> offer) => offer.Item.TypeKind == source.CompositeKind;
        return [chosen.Where(IsOfFlavour), chosen, others.Where(IsOfFlavour), others];
    }

    private static bool HasLabels(Composition composition, JsonNode labels)
    {
        var own = composition.Document.Json.At("metadata", "labels");
        return labels.Fields().All(label => JsonNode.DeepEquals(label.Value, own.Field(label.Key)));
    }

    // A repository may hold many Blueprints, whose Compositions a cluster uses only for claims that name them.
    private bool IsOffered(Composition composition, ClaimSource source)
    {
        var isBlueprints = composition.Name.Contains(".bp-", StringComparison.Ordinal);
        if (source.Parentage is { } parentage && source.IsBuiltIn)
        {
            return !isBlueprints && composition != parentage.Parent.Pipeline.Composition;
        }

        if (volunteersBlueprints || !isBlueprints)
        {
            return true;
        }

        var folder = AbsolutePaths.Of(composition.Document.Location.File).Parent();
        var blueprint = Path.GetFileName(folder) == "compositions" ? folder.Parent() : folder;
        return AbsolutePaths.Of(source.Document.Location.File).IsWithin(blueprint);
    }

    private T? First<T>(ClaimSource source, List<Offer<T>> nearest)
        where T : class
    {
        if (nearest is not [var first, .. var rest])
        {
            return null;
        }

        if (rest.Find(offer => !JsonNode.DeepEquals(offer.Document.Json, first.Document.Json)) is { } other)
        {
            var message = $"both {first.Document.Location} and {other.Document.Location} could apply, and the first is used; "
                + "give only one of them, or choose a Composition with compositionRef";
            problems.Add(source.Document.Warning("", message));
        }

        return first.Item;
    }
}
