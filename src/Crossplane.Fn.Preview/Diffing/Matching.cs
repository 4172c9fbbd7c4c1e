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

/// <summary>Whether two places are one cluster, as far as the repository says.</summary>
internal enum Sameness
{
    Same,
    Different,
    Unknown,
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

                var sameness = CompareClusters(objectOf(candidate).Placement, objectOf(item).Placement);
                if (sameness != Sameness.Different)
                {
                    matched.UnionWith([candidate, item]);
                    matches.Add(new Match<T>(queue.Dequeue(), item) { IsDoubtful = sameness == Sameness.Unknown });
                }
            }

            gone.RemoveAll(matched.Contains);
            added.RemoveAll(matched.Contains);
        }
    }

    public Sameness CompareClusters(Placement before, Placement after)
    {
        if (before.Place == after.Place)
        {
            // A folder of Kustomizations may hold plain files too, which none of them applies.
            var isLeftLying = before.Owner is not null && after.Owner is null && !IsDelivered(after);
            return isLeftLying ? Sameness.Different : Sameness.Same;
        }

        if (before.Owner is not null && before.IsRemote != after.IsRemote)
        {
            return Sameness.Different;
        }

        var oldPlaceStays = now.Places.Contains(before.Place);
        if (before.Kind == PlaceKind.Cluster && after.Kind == PlaceKind.Cluster)
        {
            var mayBeRenamed = !oldPlaceStays && !old.Places.Contains(after.Place);
            return mayBeRenamed ? Sameness.Unknown : Sameness.Different;
        }

        // Flux or Argo CD either takes it over, or lets it go.
        if (IsDelivered(before) != IsDelivered(after))
        {
            return IsDelivered(after) ? Sameness.Same : Sameness.Different;
        }

        if (before.Kind == PlaceKind.Overlay && oldPlaceStays)
        {
            return Sameness.Different;
        }

        return IsMoveWithinFolder(before, after) ? Sameness.Same : Sameness.Unknown;
    }

    private static bool IsDelivered(Placement placement) => placement.Kind is PlaceKind.Cluster or PlaceKind.Entry;

    private bool IsMoveWithinFolder(Placement before, Placement after)
    {
        var foldersMayBeClusters = old.HasUnseenDeliverers || Environments.In(before.Place) != Environments.In(after.Place);
        var isPlainFile = before.Kind == PlaceKind.Folder || after.Kind == PlaceKind.Folder;
        return !foldersMayBeClusters && isPlainFile && (IsAbove(before, after) || IsAbove(after, before));
    }

    private static string PlaceOf(PlacedObject placed) => placed.Placement.Place;

    private static string? OwnerOf(PlacedObject placed) => placed.Placement.Owner?.Name;

    private static bool IsAbove(Placement upper, Placement lower) =>
        upper.Place == "." || lower.Place.StartsWith($"{upper.Place}/", StringComparison.Ordinal);
}
