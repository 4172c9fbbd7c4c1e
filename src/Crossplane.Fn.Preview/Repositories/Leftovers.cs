using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Tells the files that nothing applies any more from those that stand by themselves.</summary>
internal sealed class Leftovers(Scan scan, Inventory? earlier)
{
    private readonly HashSet<string> governed = [];
    private readonly Lazy<FileTree> packed = new(() => new IgnoringTree(scan.Checkout.Tree, scan.Repository.Tops[0], null));

    private readonly HashSet<string> overlayFolders =
    [
        .. from file in scan.Files
           where KustomizationFile.IsOne(file.Path) && !file.Documents.Any(Deliverer.IsOne)
           select file.Path.Parent(),
    ];

    /// <summary>True if something decides in the cluster which folders are applied.</summary>
    public bool HasUnseenDeliverers { get; } = scan.Files.SelectMany(file => file.Documents).Any(MayApplyAnyFolder);

    /// <summary>Notes folders that a deliverer builds. The top does not count: it also holds files for other clusters.</summary>
    public void Govern(IEnumerable<string> folders)
    {
        if (!HasUnseenDeliverers)
        {
            governed.UnionWith(folders.Except(scan.Repository.Tops));
        }
    }

    /// <summary>Why nothing applies it; null if something out of sight may.</summary>
    public string? ReasonFor(Unit unit, Placement placement)
    {
        if (IsNoLongerListed(unit))
        {
            return "nothing lists it any more";
        }

        if (unit.Staging is null && overlayFolders.Contains(unit.Folder) && !NamesOwnFolder(unit))
        {
            return "the kustomization beside it does not list it";
        }

        if (placement.Kind == PlaceKind.Cluster && !packed.Value.IsFile(unit.File.Path))
        {
            return ".sourceignore leaves it out";
        }

        return placement.Kind != PlaceKind.Cluster && unit.Folder.Upwards().FirstOrDefault(governed.Contains) is { } folder
            ? $"what is applied from {scan.KeyOf(folder)} leaves it out"
            : null;
    }

    private static bool MayApplyAnyFolder(Document document) =>
        Carriers.MakesDeliverers(document)
        || (Deliverer.IsOne(document) && document.TextAt("spec.path")?.Contains('$', StringComparison.Ordinal) == true);

    private bool IsNoLongerListed(Unit unit)
    {
        if (earlier?.Includers.GetValueOrDefault(scan.KeyOf(unit.File.Path)) is not { } includer)
        {
            return false;
        }

        if (includer.Start is not { } start)
        {
            return true;
        }

        // If a root kustomization was deleted, or Flux's own folder, the files in its folder now stand by themselves.
        var standsByItself = unit.Folder.IsWithin(scan.PathOf(includer.Folder)) && !IsStillThere(scan.PathOf(start), unit);
        return !standsByItself && !unit.IsAlsoBase;
    }

    private bool IsStillThere(string start, Unit unit) =>
        scan.Checkout.Tree.IsFile(start) && start != unit.File.Path && unit.Staging?.Covered.Contains(start) != true;

    private bool NamesOwnFolder(Unit unit) => unit.Deliverers.SelectMany(deliverer => deliverer.Paths)
        .Any(path => scan.Repository.Tops.Any(top => top.Then(path.TrimStart('/')) == unit.Folder));
}
