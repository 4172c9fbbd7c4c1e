using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>The renders of a workspace's claims and of their children. Each is made when it is first asked for.</summary>
public sealed class Renders
{
    private const int MaxGenerations = 5;
    private const int MaxDescendants = 1000;

    private readonly Workspace workspace;
    private readonly Pipelines pipelines;
    private readonly ObservedObjects existing;
    private readonly bool isForecast;
    private readonly OrderedDictionary<ClaimSource, Reconcile> reconciles = [];
    private readonly Dictionary<ClaimSource, Rendered> alone = [];
    private readonly Dictionary<ClaimSource, Rendered> together = [];
    private readonly Dictionary<(ClaimSource Parent, string Key), ClaimSource> children = [];
    private readonly List<ClaimSource> claims = [];
    private readonly List<ClaimSource> unfitChildren = [];
    private readonly List<Problem> excesses = [];
    private readonly ILookup<(string? Namespace, string? Name), ClaimSource> byName;

    /// <param name="workspace">Has the claims.</param>
    /// <param name="pipelines">Finds their Compositions.</param>
    /// <param name="existing">Null for a forecast, in which nothing waits for a value from the cluster.</param>
    public Renders(Workspace workspace, Pipelines pipelines, ObservedObjects? existing)
    {
        (this.workspace, this.pipelines) = (workspace, pipelines);
        (this.existing, isForecast) = (existing ?? ObservedObjects.Empty, existing is null);
        foreach (var source in workspace.Claims)
        {
            Add(source, generation: 1, limit: children.Count + MaxDescendants);
        }

        byName = reconciles.Values.Where(reconcile => reconcile.Existing is null)
            .ToLookup(reconcile => NameOf(reconcile.Source), reconcile => reconcile.Source);
    }

    /// <summary>Those that fit their schema, each followed by its children.</summary>
    public IReadOnlyList<ClaimSource> Claims => claims;

    public IEnumerable<ClaimSource> Unfit => workspace.Unfit.Concat(unfitChildren);

    /// <summary>What a claim is found by when another refers to it.</summary>
    public static (string? Namespace, string? Name) NameOf(ClaimSource source) => (source.Claim.Namespace, source.Claim.Name);

    public static (string? Namespace, string? Name) NameIn(ResourceSelector selector) => (
        selector.Labels?.GetValueOrDefault("crossplane.io/claim-namespace") ?? selector.Namespace,
        selector.Labels?.GetValueOrDefault("crossplane.io/claim-name") ?? selector.Name);

    /// <summary>Renders every claim that can be composed here, and reports what the function refuses.</summary>
    public List<Rendered> All(ICollection<Problem> problems)
    {
        List<Rendered> all = [.. reconciles.Keys.Select(Of)];
        problems.AddRange(all.SelectMany(rendered => rendered.Problems.Concat(rendered.Remarks)).Concat(excesses));
        return all;
    }

    /// <summary>Null for a claim that cannot be composed here.</summary>
    public Reconcile? ReconcileOf(ClaimSource source) => reconciles.GetValueOrDefault(source);

    /// <summary>Null for a resource that is no child, or one that cannot be composed here.</summary>
    public Rendered? ChildOf(ClaimSource parent, string key) =>
        children.GetValueOrDefault((parent, key)) is { } child && reconciles.ContainsKey(child) ? Of(child) : null;

    /// <summary>
    /// A claim that requires other objects is rendered a second time, in case those are claims among the files. It sees them
    /// as they are when rendered alone, so that two claims may refer to each other.
    /// </summary>
    public Rendered Of(ClaimSource source)
    {
        if (Alone(source) is { Requirements.Count: 0 } rendered)
        {
            return rendered;
        }

        return together.TryGetValue(source, out var known) ? known : together[source] = Render(reconciles[source]);
    }

    /// <summary>Renders a claim among the others.</summary>
    public Rendered Render(Reconcile reconcile) =>
        Renderer.Render(reconcile, selector => [.. existing.Select(selector), .. Neighbours(reconcile.Source, selector)]);

    private void Add(ClaimSource source, int generation, int limit)
    {
        claims.Add(source);
        if (pipelines.For(source) is not { } pipeline)
        {
            return;
        }

        var observed = existing.ComposedFor(source, isAlone: workspace.Claims.Count == 1 && generation == 1);
        reconciles[source] = new Reconcile(source, pipeline, existing.CompositeOf(source), observed) { IsForecast = isForecast };
        if (pipeline.Steps.Any(step => step.IsResources || step.Outside is not null))
        {
            AddChildren(source, generation, limit);
        }
    }

    private void AddChildren(ClaimSource source, int generation, int limit)
    {
        foreach (var (json, parentage) in ChildrenIn(Alone(source)))
        {
            if (generation == MaxGenerations || children.Count == limit)
            {
                excesses.Add(source.Root.Document.Error("", $"composes claims more than {MaxGenerations} deep, or more than "
                    + $"{MaxDescendants} in all; check whether a Composition composes its own kind"));
                return;
            }

            var (child, fits) = workspace.Adopt(ChildDocument.Of(json, parentage), parentage);
            children[(source, parentage.Key)] = child;
            if (fits)
            {
                Add(child, generation + 1, limit);
            }
            else
            {
                unfitChildren.Add(child);
            }
        }
    }

    private IEnumerable<(JsonObject Json, Parentage Parentage)> ChildrenIn(Rendered parent) =>
        from composed in parent.Resources
        let wrapped = KubernetesObject.Asked(composed.Value)
        let child = wrapped ?? composed.Value
        where !parent.IsFatal && workspace.Composes(child.ApiVersion, child.Kind)
        let json = wrapped?.Body.ToJsonNode() ?? parent.AsApplied(composed.Key)
        select (json.AsObject(), new Parentage(parent.Reconcile, composed.Key, IsWrapped: wrapped is not null));

    private Rendered Alone(ClaimSource source) =>
        alone.TryGetValue(source, out var known) ? known : alone[source] = Renderer.Render(reconciles[source], existing.Select);

    private IEnumerable<Resource> Neighbours(ClaimSource asker, ResourceSelector selector) => byName[NameIn(selector)]
        .Where(source => !source.Placement.IsApartFrom(asker.Placement))
        .OrderByDescending(source => source.Placement.Place == asker.Placement.Place)
        .Select(source => Alone(source).Composite)
        .Where(selector.Matches)
        .Take(1);
}
