using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Tells the files that still lie in the repository, but that nothing applies, from those that stand by themselves.</summary>
internal sealed class Leftovers(Scan scan, Inventory? earlier)
{
    private readonly HashSet<string> governed = [];

    private readonly HashSet<string> overlayFolders =
        [.. scan.Files.Where(file => KustomizationFile.IsOne(file.Path) && !file.Documents.Any(Deliverer.IsOne)).Select(file => file.Path.Parent())];

    // What these make in the cluster may apply any folder.
    private readonly bool hasUnseenDeliverers = scan.Files.SelectMany(file => file.Documents).Any(document =>
        Carriers.MakesDeliverers(document)
        || (Deliverer.IsOne(document) && document.TextAt("spec.path")?.Contains('$', StringComparison.Ordinal) == true));

    /// <summary>Notes folders that a deliverer builds. The top is none, since it also holds what is for other clusters.</summary>
    public void Govern(IEnumerable<string> folders) => governed.UnionWith(hasUnseenDeliverers ? [] : folders.Except(scan.Repository.Tops));

    /// <summary>Why nothing applies it; null if something out of sight may.</summary>
    public string? ReasonFor(Unit unit, Placement placement)
    {
        if (WasIncluded(unit))
        {
            return "nothing lists it any more";
        }

        if (unit.Staging is null && overlayFolders.Contains(unit.Folder) && !NamesOwnFolder(unit))
        {
            return "the kustomization beside it does not list it";
        }

        return placement.Kind != PlaceKind.Cluster && unit.Folder.Upwards().FirstOrDefault(governed.Contains) is { } folder
            ? $"what is applied from {scan.KeyOf(folder)} leaves it out"
            : null;
    }

    // If a root kustomization was deleted, or Flux's own folder, the files in its folder now stand by themselves.
    private bool WasIncluded(Unit unit) =>
        earlier is not null
        && earlier.Includers.TryGetValue(scan.KeyOf(unit.File.Path), out var includer)
        && (includer.Start is null || !unit.Folder.IsWithin(scan.PathOf(includer.Folder)) || IsStillThere(scan.PathOf(includer.Start), unit));

    private bool IsStillThere(string start, Unit unit) =>
        scan.Checkout.Tree.IsFile(start) && start != unit.File.Path && unit.Staging?.Covered.Contains(start) != true;

    private bool NamesOwnFolder(Unit unit) => unit.Deliverers.SelectMany(deliverer => deliverer.Paths)
        .Any(path => scan.Repository.Tops.Any(top => top.Then(path.TrimStart('/')) == unit.Folder));
}
