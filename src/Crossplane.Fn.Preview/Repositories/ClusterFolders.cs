using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Groups the files that nothing in the repository applies by the cluster that they seem to be for.</summary>
internal static class ClusterFolders
{
    /// <summary>The folder <c>clusters/NAME</c> that a folder is in, if any.</summary>
    public static string? Around(Scan scan, string folder) => folder.Upwards()
        .FirstOrDefault(next => Path.GetFileName(next.Parent()) == "clusters" && scan.Repository.Tops.Any(next.IsWithin));

    public static IEnumerable<(Placement Placement, List<Unit> Units)> Group(Scan scan, IEnumerable<Unit> units) =>
        units.GroupBy(unit => Around(scan, unit.Folder) ?? unit.Folder)
            .SelectMany(group => Split(group.Key, [.. group]))
            .OrderBy(group => group.Folder.Length)
            .Select(group => (PlacementOf(scan, group.Folder), group.Units));

    private static Placement PlacementOf(Scan scan, string folder) =>
        new(Around(scan, folder) is null ? PlaceKind.Entry : PlaceKind.Cluster, scan.KeyOf(folder), folder);

    // One cluster cannot have two Kustomizations of one name, so then the clusters are a level further down.
    private static IEnumerable<(string Folder, List<Unit> Units)> Split(string folder, List<Unit> units)
    {
        var names = units.SelectMany(unit => unit.Deliverers.Select(deliverer => deliverer.Owner.Name).Distinct()).ToList();
        var hasNoRepeats = names.Distinct().Count() == names.Count;
        if (hasNoRepeats || units.TrueForAll(unit => unit.Folder == folder))
        {
            return [(folder, units)];
        }

        string SubfolderOf(Unit unit) => unit.Folder.Upwards().FirstOrDefault(next => next.Parent() == folder) ?? folder;
        return units.GroupBy(SubfolderOf).SelectMany(group => Split(group.Key, [.. group]));
    }
}
