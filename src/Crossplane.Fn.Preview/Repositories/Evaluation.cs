using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>
/// Turns one revision into objects: first what Flux and Argo CD apply, then the overlays and the plain files that are left.
/// </summary>
internal sealed class Evaluation
{
    private readonly Scan scan;
    private readonly Relevance relevance;
    private readonly Omissions omissions;
    private readonly Builder builder;
    private readonly Leftovers leftovers;
    private readonly Inventory? earlier;
    private readonly Inventory found;
    private readonly ILookup<(string Kind, string Name), Document> written;
    private readonly Lazy<ILookup<string, string>> provisioned;

    // The files that the walk of some cluster has dealt with.
    private readonly HashSet<string> covered = [];

    // Files with sources or variables that reach no cluster, so that no deliverer may use them.
    private readonly HashSet<string> unapplied = [];

    public Evaluation(Scan scan, Relevance relevance, Kustomizer kustomizer, Inventory? earlier)
    {
        (this.scan, this.relevance) = (scan, relevance);
        omissions = new Omissions(scan, relevance);
        builder = new Builder(scan, relevance, kustomizer, omissions);
        leftovers = new Leftovers(scan, earlier);
        found = new Inventory(scan) { HasUnseenDeliverers = leftovers.HasUnseenDeliverers };
        this.earlier = earlier;
        provisioned = new(() => TerraformValues.In(scan.Templates.Select(scan.Checkout.ReadText)));
        written = scan.Files.SelectMany(file => file.Documents)
            .SelectMany(document => ClusterObjects.NamesOf(document).Select(name => (name, document)))
            .ToLookup(entry => entry.name, entry => entry.document);
    }

    public Inventory Run()
    {
        var units = Unit.In(scan);
        var steering = units.FindAll(Steers);
        unapplied.UnionWith(steering.Where(IsIdle).SelectMany(unit => unit.Staging?.Covered ?? [unit.File.Path]));
        WalkClusters(steering.FindAll(unit => !unit.IsComponent));
        foreach (var unit in units.Where(unit => !covered.Contains(unit.File.Path)))
        {
            AddLeftOver(unit);
        }

        if (scan.Piped is { } piped)
        {
            AddPiped(piped);
        }

        found.Unevaluated.AddRange(omissions.OfTemplates());
        found.Unevaluated.AddRange(omissions.OfObjects(found.Objects));
        found.Unevaluated.AddRange(omissions.OfGeneratorFiles(found.Objects));
        return found;
    }

    private bool Steers(Unit unit) =>
        unit.Staging is { } staging ? relevance.Steers(staging) : unit.File.Documents.Any(relevance.Steers);

    private bool IsIdle(Unit unit) => unit.IsComponent || leftovers.ReasonFor(unit, Placement.None) is not null;

    private void WalkClusters(List<Unit> units)
    {
        var walks = new List<(ClusterWalk Walk, List<Unit> Start)>();
        foreach (var (placement, group) in InRounds(units).SelectMany(round => ClusterFolders.Group(scan, round)))
        {
            var start = group.FindAll(unit => !covered.Contains(unit.File.Path) && leftovers.ReasonFor(unit, placement) is null);
            if (start.Exists(unit => unit.Deliverers.Count > 0))
            {
                // An earlier walk was no cluster of its own if this one applies all that it started from.
                var walk = Walk(placement, start);
                walks.RemoveAll(done => done.Start.TrueForAll(unit => walk.Covered.Contains(unit.File.Path)));
                walks.Add((walk, start));
            }
        }

        walks.ForEach(done => found.Add(done.Walk.Found));
    }

    // What lies in a folder that another unit's deliverer names is probably applied by it, and so gets its turn last.
    private IEnumerable<IEnumerable<Unit>> InRounds(List<Unit> units)
    {
        var namings =
            from unit in units
            from deliverer in unit.Deliverers
            from path in deliverer.Paths
            select (Folder: FolderNamed(path), Unit: unit);
        var namers = namings.ToLookup(naming => naming.Folder, naming => naming.Unit);

        bool IsNamedByAnother(Unit unit) => unit.Folder.Upwards().Any(folder => namers[folder].Any(namer => namer != unit));
        return units.GroupBy(IsNamedByAnother).OrderBy(round => round.Key);
    }

    /// <summary>Null for a path that is not in the repository, or that is its top.</summary>
    private string? FolderNamed(string path)
    {
        var top = scan.Repository.TopFor(address: "", path, isOwn: false);
        var folder = top?.Then(path.TrimStart('/'));
        return folder == top ? null : folder;
    }

    private ClusterWalk Walk(Placement placement, List<Unit> start)
    {
        bool MayBeShared(Document document) =>
            placement.Kind != PlaceKind.Cluster && !unapplied.Contains(AbsolutePaths.Of(document.Location.File));

        var cluster = new ClusterObjects(written, MayBeShared) { Provisioned = provisioned };
        var walk = new ClusterWalk(scan, builder, omissions, new DeliveryContext(scan.Repository, cluster), earlier);
        walk.Run([.. start.SelectMany(unit => Add(unit, placement, walk.Found))]);
        covered.UnionWith(walk.Covered.Concat(start.Select(unit => unit.File.Path)));
        leftovers.Govern(walk.Governed);
        return walk;
    }

    private void AddLeftOver(Unit unit)
    {
        var (place, cluster) = (scan.KeyOf(unit.Folder), ClusterFolders.Around(scan, unit.Folder));
        var placement = unit.Staging is null
            ? Placement.OfFolder(place, unit.Folder) with { Scope = cluster is null ? "" : scan.KeyOf(cluster) }
            : new Placement(PlaceKind.Overlay, place, unit.Folder);
        if (leftovers.ReasonFor(unit, placement) is { } reason)
        {
            AddUnapplied(unit, placement, reason);
        }
        else if (unit.IsComponent)
        {
            AddUnusedComponent(unit.Staging!, placement);
        }
        else
        {
            Add(unit, placement with { Start = scan.KeyOf(unit.File.Path) }, found);
        }
    }

    private void AddUnapplied(Unit unit, Placement placement, string reason)
    {
        // A Settings file is never applied. It stands in for a step's input wherever it lies.
        var settings = unit.WrittenObjects.Where(document => document.ApiVersion == Api.InputVersion);
        found.Objects.AddRange(settings.Select(document => new PlacedObject(PostBuild.ApplyUnknown(document), placement)));
        if (unit.WrittenObjects.FirstOrDefault(document => document.Group == Api.Group) is { } claim)
        {
            // Another overlay may well apply the same claim.
            found.Problems.Add((unit.Staging?.Root.Written ?? claim).Warning("", $"is not applied: {reason}"));
        }
    }

    private void AddUnusedComponent(Staging staging, Placement placement)
    {
        const string Obstacle = "no overlay among these files uses this Component";
        if (builder.HoldsOurs(staging))
        {
            var parts = omissions.OfUnbuilt(staging, placement, staging.WrittenObjects, Obstacle);
            found.Unevaluated.AddRange(parts.Select(part => part with { MattersWhenAdded = false, MattersWhenRemoved = false }));
        }
    }

    private void AddPiped(ParsedFile piped)
    {
        AddFile(piped, Placement.OfFolder(".", scan.PathOf(".")), found);
        if (piped is { Documents.Count: 0, Fault: null })
        {
            var location = new Location(piped.Content.Name);
            found.Problems.Add(new Problem(location, "", "is empty; did the command before the pipe fail?"));
        }
    }

    private IReadOnlyList<PlacedObject> Add(Unit unit, Placement placement, Inventory into)
    {
        if (unit.Staging is not { } staging)
        {
            return AddFile(unit.File, placement, into);
        }

        into.Places.Add(placement.Place);
        var includer = new Includer(placement.Place, scan.KeyOf(unit.File.Path), scan.KeyOf(unit.Folder));
        foreach (var file in staging.Covered.Where(file => file != unit.File.Path))
        {
            into.Includers.TryAdd(scan.KeyOf(file), includer);
        }

        return builder.Build(staging, placement, (built, _) => WithUnknownVariables(built), into);
    }

    private List<PlacedObject> AddFile(ParsedFile file, Placement placement, Inventory into)
    {
        if ((scan.FaultOf(file) ?? FaultOfDeliverer(file)) is { } fault)
        {
            into.Problems.Add(fault);
        }
        else if (omissions.OfTemplate(file) is { } template)
        {
            into.Unevaluated.Add(template);
        }

        var objects = file.Documents.Select(document => new PlacedObject(WithUnknownVariables(document), placement)).ToList();
        into.Objects.AddRange(objects);
        return objects;
    }

    // One that was always broken may be a fixture. One that breaks now would make its claims look deleted.
    private Problem? FaultOfDeliverer(ParsedFile file)
    {
        if (file.Fault is null || file.IsTemplate || !relevance.FollowsDeliverers || !Deliverer.IsMentionedIn(file))
        {
            return null;
        }

        var wasSound = earlier?.Scan is { } old && old.Checkout.Read(old.PathOf(scan.KeyOf(file.Path))).Fault is null;
        return file.Fault with { IsWarning = !wasSound };
    }

    // Nothing here says which Flux Kustomization applies it, so every variable is unknown.
    private Document WithUnknownVariables(Document document) =>
        relevance.IsOurs(document) || Deliverer.IsOne(document) || document.Kind == "Namespace"
            ? PostBuild.ApplyUnknown(document)
            : document;
}
