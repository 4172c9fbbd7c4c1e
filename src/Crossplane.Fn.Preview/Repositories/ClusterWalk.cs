using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Follows the deliverers of one cluster from those that it starts with to everything that they apply.</summary>
internal sealed class ClusterWalk(Scan scan, Builder builder, Omissions omissions, Surroundings surroundings)
{
    private readonly List<Deliverer> pending = [];
    private readonly HashSet<string> followed = [];

    public Inventory Found { get; } = new(scan);

    /// <summary>The files that its deliverers apply.</summary>
    public HashSet<string> Covered { get; } = [];

    /// <summary>The folders that they build. What such a folder holds and its kustomization does not list is not applied.</summary>
    public HashSet<string> Governed { get; } = [];

    /// <param name="start">What its first files yield. They are in <see cref="Found"/> already.</param>
    public void Run(IReadOnlyList<PlacedObject> start)
    {
        Take(start);
        LetBootstrapLead(start);
        while (pending.Count > 0)
        {
            // A source or a ConfigMap may come with another deliverer. An artifact's is needed even to find the files.
            var ready = pending.FindAll(deliverer => !deliverer.Needs.Any(surroundings.Cluster.MayStillGet));
            var next = ready.Count > 0 ? ready : [pending.MinBy(deliverer => deliverer.Needs.Any(IsAwaitedArtifact))!];
            pending.RemoveAll(next.ToHashSet().Contains);
            next.ForEach(Follow);
        }
    }

    private bool IsAwaitedArtifact(Needed needed) => needed.Kind == ClusterObjects.ExternalArtifact && surroundings.Cluster.MayStillGet(needed);

    private void Take(IEnumerable<PlacedObject> objects)
    {
        foreach (var placed in objects)
        {
            surroundings.Cluster.Add(placed.Document);
            if (Deliverer.IsOne(placed.Document))
            {
                pending.Add(Deliverer.Of(placed));
            }
        }
    }

    // A deliverer that applies its own file also owns the files beside it, and its folder is certainly a cluster's.
    private void LetBootstrapLead(IReadOnlyList<PlacedObject> start)
    {
        static string FileOf(Document document) => AbsolutePaths.Of(document.Location.File);

        var bootstraps =
            from deliverer in pending
            from delivery in deliverer.Deliveries(surroundings).OfType<Delivery.OfFolder>()
            where delivery.Staging.Covered.Contains(FileOf(deliverer.Document))
            select (Deliverer: deliverer, delivery.Staging);
        if (bootstraps.FirstOrDefault() is not { Deliverer: { } bootstrap, Staging: var staging })
        {
            return;
        }

        pending.RemoveAll(deliverer => staging.Covered.Contains(FileOf(deliverer.Document)));
        Found.Objects.RemoveAll(start.Where(placed => staging.Covered.Contains(FileOf(placed.Document))).ToHashSet().Contains);
        Found.Unevaluated.Clear();
        Found.Postponed.Clear();
        var isClusterFolder = bootstrap.Owner.Tool == Owner.Flux && bootstrap.Document.Name == "flux-system";
        var placement = isClusterFolder ? new Placement(PlaceKind.Cluster, scan.KeyOf(staging.Folder), staging.Folder) : bootstrap.Definition.Placement;
        Follow(Deliverer.Of(bootstrap.Definition with { Placement = placement }), scan.KeyOf(bootstrap.Document.Location));
    }

    private void Follow(Deliverer deliverer) => Follow(deliverer, start: null);

    private void Follow(Deliverer deliverer, string? start)
    {
        var home = deliverer.Definition.Placement;
        if (!followed.Add($"{home.Place} {deliverer.Owner.Name}"))
        {
            return;
        }

        var placement = deliverer.RemoteCluster is { } remote
            ? new Placement(PlaceKind.Cluster, KustomizationFile.Shown(remote), home.Folder) { Owner = deliverer.Owner, IsRemote = true }
            : home with { Owner = deliverer.Owner, Start = null, IsUnbuilt = false };
        Found.Owners.Add(deliverer.Owner);
        Found.Places.Add(placement.Place);
        foreach (var delivery in deliverer.Deliveries(surroundings))
        {
            var omission = delivery switch
            {
                Delivery.OfFolder folder => Apply(deliverer, folder, placement, start),
                Delivery.OfChart chart => omissions.OfChart(deliverer, chart),
                _ => Note(deliverer, (Delivery.OutOfSight)delivery, placement),
            };
            Found.Unevaluated.AddRange(omission is null ? [] : [omission]);
        }
    }

    private Unevaluated? Apply(Deliverer deliverer, Delivery.OfFolder delivery, Placement placement, string? start)
    {
        var staging = delivery.Staging;
        var folder = staging.Checkout.Tree.WrittenAt(staging.Overlays[^1].File).Parent();
        Governed.Add(folder);
        Covered.UnionWith(staging.Covered);
        var includer = new Includer(placement.Place, start, scan.KeyOf(folder));
        foreach (var file in staging.Covered)
        {
            Found.Includers[scan.KeyOf(file)] = includer;
        }

        var objects = builder.Build(staging, placement, (built, problems) => deliverer.Finish(built, surroundings.Cluster, problems), Found);
        Take(objects);
        return builder.HoldsOurs(staging) || objects.Any(placed => Deliverer.IsOne(placed.Document)) ? Omissions.OfRevision(deliverer, delivery) : null;
    }

    // The platform itself often comes from another source, with its Settings in a patch here.
    private Unevaluated? Note(Deliverer deliverer, Delivery.OutOfSight delivery, Placement placement)
    {
        var patches = delivery.Adjustments.Patches();
        Found.Objects.AddRange(patches.SelectMany(patch => patch.Settings()).Select(settings => new PlacedObject(settings, placement)));
        return omissions.OfUnseen(deliverer, delivery, patches);
    }
}
