using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>An object before and after. One side is null if it is new or gone.</summary>
internal sealed record Match<T>(T? Old, T? Now)
    where T : class
{
    /// <summary>True if it is in another place now, and nothing says whether that is the same cluster.</summary>
    public bool IsDoubtful { get; init; }
}

/// <summary>Tells which object of the new revision is which of the old one. One name can stand in many clusters.</summary>
internal sealed class Matching(Inventory old, Inventory now)
{
    public List<Match<T>> Between<T>(
        IEnumerable<T> before, IEnumerable<T> after, Func<T, string> identityOf, Func<T, PlacedObject> objectOf)
        where T : class
    {
        var matches = new List<Match<T>>();
        var (gone, added) = (before.ToList(), after.ToList());

        // Objects of one identity are paired by ever weaker evidence, and at last by that identity alone.
        MatchBy((placed, side) => (PlaceOf(placed), OwnerOf(placed), side.Scan.KeyOf(placed.Document.Location)));
        MatchBy((placed, _) => (PlaceOf(placed), OwnerOf(placed)));
        MatchBy((placed, _) => PlaceOf(placed));
        MatchBy((placed, _) => OwnerOf(placed));
        MatchBy((_, _) => "");
        matches.AddRange(gone.Select(item => new Match<T>(item, null)));
        matches.AddRange(added.Select(item => new Match<T>(null, item)));
        return matches;

        void MatchBy<TKey>(Func<PlacedObject, Inventory, TKey> evidenceOf)
        {
            (string, TKey) KeyOf(T item, Inventory side) => (identityOf(item), evidenceOf(objectOf(item), side));

            var waiting = gone.GroupBy(item => KeyOf(item, old)).ToDictionary(group => group.Key, group => new Queue<T>(group));
            var matched = new HashSet<T>(ReferenceEqualityComparer.Instance);
            foreach (var item in added)
            {
                if (!waiting.TryGetValue(KeyOf(item, now), out var queue) || !queue.TryPeek(out var candidate))
                {
                    continue;
                }

                var isSame = IsSameCluster(objectOf(candidate).Placement, objectOf(item).Placement);
                if (isSame != false)
                {
                    matched.UnionWith([candidate, item]);
                    matches.Add(new Match<T>(queue.Dequeue(), item) { IsDoubtful = isSame is null });
                }
            }

            gone.RemoveAll(matched.Contains);
            added.RemoveAll(matched.Contains);
        }
    }

    /// <summary>Null if the repository does not say.</summary>
    public bool? IsSameCluster(Placement before, Placement after)
    {
        if (before.Place == after.Place)
        {
            // A folder of Kustomizations may hold plain files too, which none of them applies.
            return before.Owner is null || after.Owner is not null || after.Kind is PlaceKind.Cluster or PlaceKind.Entry;
        }

        var isRenamed = !now.Places.Contains(before.Place) && !old.Places.Contains(after.Place);
        return (before.Kind, after.Kind) switch
        {
            _ when before.Owner is not null && before.IsRemote != after.IsRemote => false,
            (PlaceKind.Cluster, PlaceKind.Cluster) => isRenamed ? null : false,
            (PlaceKind.Cluster or PlaceKind.Entry, PlaceKind.Folder or PlaceKind.Overlay) => false,
            (PlaceKind.Overlay, PlaceKind.Overlay or PlaceKind.Folder) when now.Places.Contains(before.Place) => false,
            (PlaceKind.Folder or PlaceKind.Overlay, PlaceKind.Cluster or PlaceKind.Entry) => true,
            _ when old.HasUnseenDeliverers || Environments.In(before.Place) != Environments.In(after.Place) => null,
            (PlaceKind.Folder, _) or (_, PlaceKind.Folder) when IsAbove(before, after) || IsAbove(after, before) => true,
            _ => null,
        };
    }

    private static string PlaceOf(PlacedObject placed) => placed.Placement.Place;

    private static string? OwnerOf(PlacedObject placed) => placed.Placement.Owner?.Name;

    private static bool IsAbove(Placement upper, Placement lower) =>
        upper.Place == "." || lower.Place.StartsWith($"{upper.Place}/", StringComparison.Ordinal);
}
