using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>
/// Finds what a part of a repository cannot be judged without. Under <c>apps</c> alone a database may look retained, while a
/// patch under <c>clusters</c> says that it is deleted.
/// </summary>
public static class RelatedPaths
{
    /// <summary>The folders of the deliverers if the paths have none, and the charts with a claim.</summary>
    public static IEnumerable<string> Of(FileTree tree, IReadOnlyList<string> paths)
    {
        var given = paths.Select(AbsolutePaths.Of).ToList();
        var tops = given.Select(DiskTree.CheckoutOf).OfType<string>().Distinct().Except(given);
        var more = tops.Where(tree.IsFolder).SelectMany(top => Around(new Scan(tree, [top], Stream.Null), top, given));
        return more.Distinct().Select(path => paths.Any(Path.IsPathRooted) ? path : Path.GetRelativePath(".", path));
    }

    private static IEnumerable<string> Around(Scan whole, string top, List<string> given)
    {
        var delivering = whole.Files.FindAll(file => file.Documents.Any(document => AppliesFrom(whole, top, document)));
        if (delivering.Count == 0)
        {
            return [];
        }

        var charts = ClaimChart.In(whole, new Carriers(new HashSet<string>()).HasClaim).Select(chart => chart.Folder);
        var folders = delivering.Exists(file => given.Exists(file.Path.IsWithin))
            ? []
            : delivering.Select(file => file.Path.Upwards().First(path => path.Parent() == top));
        return folders.Concat(charts).Where(path => !given.Exists(path.IsWithin));
    }

    private static bool AppliesFrom(Scan whole, string top, Document document) =>
        Deliverer.IsOne(document)
        && (document.TextAt("spec.sourceRef.kind") == ClusterObjects.ExternalArtifact
            || Deliverer.Of(new PlacedObject(document, Placement.None)).Paths
                .Any(path => whole.Checkout.Tree.IsFolder(top.Then(path.TrimStart('/')))));
}
