using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Kustomize;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Something that no kustomization lists: a plain file, or the kustomization at the root of some overlays.</summary>
/// <param name="File">That file.</param>
/// <param name="Staging">Null for a plain one.</param>
internal sealed record Unit(ParsedFile File, Staging? Staging)
{
    /// <summary>True for an overlay such as prod, which is applied itself although staging lists it as a base.</summary>
    public bool IsAlsoBase { get; private init; }

    public string Folder => File.Path.Parent();

    public bool IsComponent => Staging is { Root.IsComponent: true };

    public IEnumerable<Document> WrittenObjects => Staging?.WrittenObjects ?? File.Documents;

    /// <summary>The Flux Kustomizations and Applications in it, as they are written.</summary>
    public IReadOnlyList<Deliverer> Deliverers => field ??=
    [
        .. from written in WrittenObjects
           where Deliverer.IsOne(written)
           select Deliverer.Of(new PlacedObject(written, Placement.None)),
    ];

    public static List<Unit> In(Scan scan)
    {
        // The largest go first, so that a base is covered before its turn. Of overlays in a circle, one remains to be reported.
        var overlays = scan.Files.Where(file => IsKustomization(scan, file))
            .Select(file => new Unit(file, Stager.Stage(scan.Checkout, file.Path.Parent())))
            .OrderBy(unit => unit.IsComponent)
            .ThenByDescending(unit => unit.Staging!.Covered.Count)
            .ToList();
        var covered = new HashSet<string>();
        var roots = new Dictionary<string, Unit>();
        foreach (var unit in overlays.Where(unit => !covered.Contains(unit.File.Path)))
        {
            roots[unit.File.Path] = unit;
            covered.UnionWith(unit.Staging!.Covered);
        }

        foreach (var unit in EnvironmentsListedBySibling(scan, overlays, roots.Values))
        {
            roots[unit.File.Path] = unit with { IsAlsoBase = true };
        }

        return
        [
            .. from file in scan.Files
               where roots.ContainsKey(file.Path) || !covered.Contains(file.Path)
               select roots.GetValueOrDefault(file.Path) ?? new Unit(file, null),
        ];
    }

    private static List<Unit> EnvironmentsListedBySibling(Scan scan, List<Unit> overlays, IEnumerable<Unit> roots)
    {
        var listedBySibling = roots.SelectMany(root => root.Staging!.Overlays)
            .Where(overlay => overlay.Outer?.Folder.Parent() == overlay.Folder.Parent() && !overlay.IsComponent)
            .Select(overlay => overlay.File)
            .ToHashSet();
        return overlays.FindAll(unit => listedBySibling.Contains(unit.File.Path)
            && Environments.IsOne(scan.KeyOf(unit.Folder)) && unit.Deliverers.Count == 0);
    }

    // Some repositories keep a Flux Kustomization in a file named kustomization.yaml.
    private static bool IsKustomization(Scan scan, ParsedFile file) =>
        KustomizationFile.IsOne(file.Path)
        && KustomizationFile.In(scan.Checkout.Tree, file.Path.Parent()) == file.Path
        && !file.Documents.Any(Deliverer.IsOne);
}
