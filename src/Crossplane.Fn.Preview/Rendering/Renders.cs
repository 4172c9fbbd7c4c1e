using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>The renders of a workspace's claims. Each is made when it is first asked for.</summary>
public sealed class Renders
{
    private readonly ObservedObjects existing;
    private readonly OrderedDictionary<ClaimSource, Reconcile> reconciles = [];
    private readonly Dictionary<ClaimSource, Rendered> alone = [];
    private readonly Dictionary<ClaimSource, Rendered> together = [];
    private readonly ILookup<(string? Namespace, string? Name), ClaimSource> byName;

    public Renders(Workspace workspace, Pipelines pipelines, ObservedObjects existing)
    {
        this.existing = existing;
        foreach (var source in workspace.Claims)
        {
            if (pipelines.For(source) is { } pipeline)
            {
                var observed = existing.ComposedFor(source, isAlone: workspace.Claims.Count == 1);
                reconciles[source] = new Reconcile(source, pipeline, existing.CompositeOf(source), observed);
            }
        }

        byName = reconciles.Values.Where(reconcile => reconcile.Existing is null)
            .ToLookup(reconcile => NameOf(reconcile.Source), reconcile => reconcile.Source);
    }

    /// <summary>What a claim is found by when another refers to it.</summary>
    public static (string? Namespace, string? Name) NameOf(ClaimSource source) => (source.Claim.Namespace, source.Claim.Name);

    public static (string? Namespace, string? Name) NameIn(ResourceSelector selector) => (
        selector.Labels?.GetValueOrDefault("crossplane.io/claim-namespace") ?? selector.Namespace,
        selector.Labels?.GetValueOrDefault("crossplane.io/claim-name") ?? selector.Name);

    /// <summary>Renders every claim that can be composed here, and reports what the function refuses.</summary>
    public List<Rendered> All(ICollection<Problem> problems)
    {
        List<Rendered> all = [.. reconciles.Keys.Select(Of)];
        problems.AddRange(all.SelectMany(rendered => rendered.Problems));
        return all;
    }

    /// <summary>Null for a claim that cannot be composed here.</summary>
    public Reconcile? ReconcileOf(ClaimSource source) => reconciles.GetValueOrDefault(source);

    /// <summary>A claim that refers to others is rendered again, with what those are by themselves.</summary>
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

    private Rendered Alone(ClaimSource source) =>
        alone.TryGetValue(source, out var known) ? known : alone[source] = Renderer.Render(reconciles[source], existing.Select);

    private IEnumerable<Resource> Neighbours(ClaimSource asker, ResourceSelector selector) => byName[NameIn(selector)]
        .Where(source => !source.Placement.IsApartFrom(asker.Placement))
        .OrderByDescending(source => source.Placement.Place == asker.Placement.Place)
        .Select(source => Alone(source).Composite)
        .Where(selector.Matches)
        .Take(1);
}
