using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Follows the deliverers of one cluster from those that it starts with to everything that they apply.</summary>
internal sealed class ClusterWalk(Scan scan, Builder builder, Omissions omissions, DeliveryContext context, Inventory? earlier)
{
    private readonly List<Deliverer> pending = [];
    private readonly HashSet<string> followed = [];

    public Inventory Found { get; } = new(scan);

    /// <summary>The files that its deliverers apply.</summary>
    public HashSet<string> Covered { get; } = [];

    /// <summary>The folders that they build. A file in one of them is applied only if a kustomization lists it.</summary>
    public HashSet<string> Governed { get; } = [];

    /// <param name="start">What its first files yield. They are in <see cref="Found"/> already.</param>
    public void Run(IReadOnlyList<PlacedObject> start)
    {
        Take(start);
        LetBootstrapLead(start);
        while (pending.Count > 0)
        {
            var next = NextToFollow();
            pending.RemoveAll(next.ToHashSet().Contains);
            next.ForEach(deliverer => Follow(deliverer, start: null));
        }
    }

    // A deliverer waits for its source and its variables, which another one may bring.
    private List<Deliverer> NextToFollow()
    {
        var ready = pending.FindAll(deliverer => !deliverer.Needs.Any(context.Cluster.MayStillGet));
        if (ready.Count > 0)
        {
            return ready;
        }

        // All are waiting. One that waits for an artifact goes last, since it cannot even find its files without it.
        return [pending.Find(deliverer => !deliverer.Needs.Any(IsAwaitedArtifact)) ?? pending[0]];
    }

    private bool IsAwaitedArtifact(FluxReference reference) =>
        reference.Kind == ClusterObjects.ExternalArtifact && context.Cluster.MayStillGet(reference);

    private void Take(IEnumerable<PlacedObject> objects)
    {
        foreach (var placed in objects)
        {
            context.Cluster.Add(placed.Document);
            if (Deliverer.IsOne(placed.Document))
            {
                pending.Add(Deliverer.Of(placed));
            }
        }
    }

    // A deliverer that applies its own file also owns the files beside it, and its folder is certainly a cluster's.
    private void LetBootstrapLead(IReadOnlyList<PlacedObject> start)
    {
        var bootstraps =
            from deliverer in pending
            from delivery in deliverer.Deliveries(context).OfType<Delivery.OfFolder>()
            where Applies(delivery.Staging, deliverer.Document)
            select (Deliverer: deliverer, delivery.Staging);
        if (bootstraps.FirstOrDefault() is not { Deliverer: { } bootstrap, Staging: var staging })
        {
            return;
        }

        // What it applies is found again when it is followed, and then has an owner.
        pending.RemoveAll(deliverer => Applies(staging, deliverer.Document));
        Found.Objects.RemoveAll(start.Where(placed => Applies(staging, placed.Document)).ToHashSet().Contains);
        Found.Unevaluated.RemoveAll(part => staging.Covered.Contains(AbsolutePaths.Of(part.Location.File)));
        Found.Postponed.Clear();

        var isClusterFolder = bootstrap.Owner.Tool == Owner.Flux && bootstrap.Document.Name == "flux-system";
        var placement = isClusterFolder
            ? new Placement(PlaceKind.Cluster, scan.KeyOf(staging.Folder), staging.Folder)
            : bootstrap.Definition.Placement;
        Follow(Deliverer.Of(bootstrap.Definition with { Placement = placement }), scan.KeyOf(bootstrap.Document.Location));
    }

    private static bool Applies(Staging staging, Document document) =>
        staging.Covered.Contains(AbsolutePaths.Of(document.Location.File));

    private void Follow(Deliverer deliverer, string? start)
    {
        if (!followed.Add(deliverer.Key))
        {
            return;
        }

        if (IsItsOwnAncestor(deliverer) || followed.Count > Limits.Deliverers)
        {
            var fault = $"applies copies of itself, or is one of more than {Limits.Deliverers:N0} in its cluster; check its path";
            Found.Problems.Add(deliverer.Document.Error("", fault));
            pending.Clear();
            return;
        }

        var placement = TargetOf(deliverer);
        Found.Owners.Add(deliverer.Owner);
        Found.Places.Add(placement.Place);
        foreach (var delivery in deliverer.Deliveries(context))
        {
            switch (delivery)
            {
                case Delivery.OfFolder folder:
                    Apply(deliverer, folder, placement, start);
                    break;
                case Delivery.OfChart chart when omissions.Releases.OfApplication(deliverer, chart) is { } release:
                    Found.Unevaluated.Add(release);
                    break;
                case Delivery.OutOfSight unseen:
                    Note(deliverer, unseen, placement);
                    break;
                case Delivery.Missing { Field: var field } when earlier?.LeadingToClaims.Contains(deliverer.Key) == true:
                    var fault = "is no folder of its source, so nothing can be applied; correct it, or remove this object";
                    Found.Problems.Add(deliverer.Document.Error(field, fault));
                    break;
            }
        }
    }

    // A bootstrap that is renamed by its own patch comes round once, and then keeps that name.
    private static bool IsItsOwnAncestor(Deliverer deliverer) => deliverer.Owner.Upwards().Skip(1).SkipLast(1)
        .Any(owner => owner.Definition.Document.Location == deliverer.Document.Location);

    private static Placement TargetOf(Deliverer deliverer)
    {
        var home = deliverer.Definition.Placement;
        if (deliverer.RemoteCluster is not { } remote)
        {
            return home with { Owner = deliverer.Owner, Start = null, IsUnbuilt = false };
        }

        return new Placement(PlaceKind.Cluster, KustomizationFile.Shown(remote), home.Folder)
        {
            Owner = deliverer.Owner,
            IsRemote = true,
        };
    }

    private void Apply(Deliverer deliverer, Delivery.OfFolder delivery, Placement placement, string? start)
    {
        var staging = delivery.Staging;
        var folder = staging.RootFile.Parent();
        Governed.Add(folder);
        Covered.UnionWith(staging.Covered);
        var includer = new Includer(placement.Place, start, scan.KeyOf(folder));
        foreach (var file in staging.Covered)
        {
            Found.Includers[scan.KeyOf(file)] = includer;
        }

        Document Finish(Document built, ICollection<Problem> problems) => deliverer.Finish(built, context.Cluster, problems);
        var objects = builder.Build(staging, placement, Finish, Found);
        Take(objects);
        if (builder.HoldsOurs(staging) || objects.Any(placed => Deliverer.IsOne(placed.Document)))
        {
            Found.LeadingToClaims.Add(deliverer.Key);
            Found.Unevaluated.AddRange(Omissions.OfTrack(deliverer, delivery.Track));
        }
    }

    // The platform itself often comes from another source, with its Settings in a patch here.
    private void Note(Deliverer deliverer, Delivery.OutOfSight delivery, Placement placement)
    {
        var patches = delivery.Adjustments.Patches();
        var settings = patches.SelectMany(patch => patch.Settings());
        Found.Objects.AddRange(settings.Select(document => new PlacedObject(document, placement)));
        Found.OutOfSight[deliverer.Key] = delivery.Reason;
        if (omissions.OfUnseen(deliverer, delivery, patches) is { } omission)
        {
            Found.Unevaluated.Add(omission);
        }
    }
}
