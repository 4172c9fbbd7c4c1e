using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>Finds the changes to files that may hold or affect a claim, and that could not be evaluated.</summary>
internal static class UncheckedFiles
{
    public static List<Unchecked> Between(Inventory before, Inventory after) =>
        [.. OfUnevaluated(before, after), .. OfUnreadable(before, after), .. OfSubmodules(before.Scan)];

    private static IEnumerable<Unchecked> OfUnevaluated(Inventory before, Inventory after)
    {
        var (old, now) = (before.Unevaluated.ToLookup(part => part.Key), after.Unevaluated.ToLookup(part => part.Key));
        var changed = now.Select(parts => ChangedAmong([.. old[parts.Key]], [.. parts])).OfType<Unevaluated>().ToList();

        // A file that is reported as changed need not be reported for what it lost as well.
        var changedFiles = changed.Select(part => after.Scan.KeyOf(part.Location)).ToHashSet();
        var removed = old.Where(parts => !now.Contains(parts.Key))
            .Select(parts => parts.First())
            .Where(part => part.MattersWhenRemoved && !changedFiles.Contains(before.Scan.KeyOf(part.Location)));
        return changed.Concat(removed).Select(part => new Unchecked(part.Location, part.Reason));
    }

    /// <summary>Of the parts that share a key, the one to report; null if nothing that matters has changed.</summary>
    private static Unevaluated? ChangedAmong(List<Unevaluated> old, List<Unevaluated> now)
    {
        if (old.Count == 0)
        {
            return now[0].MattersWhenAdded ? now[0] : null;
        }

        var known = FingerprintsOf(old);
        if (known.SequenceEqual(FingerprintsOf(now)))
        {
            return null;
        }

        return now.Find(part => !known.Contains(part.Fingerprint)) ?? now[0];
    }

    private static List<string> FingerprintsOf(List<Unevaluated> parts) =>
        [.. parts.Select(part => part.Fingerprint).Order(StringComparer.Ordinal)];

    // The cluster still has what such a file said before it broke. If the file is mended, its claims show as new.
    private static IEnumerable<Unchecked> OfUnreadable(Inventory before, Inventory after) =>
        from fault in before.Problems
        where !fault.IsWarning && !after.Scan.Checkout.Tree.IsFile(after.Scan.PathOf(before.Scan.KeyOf(fault.Location)))
        select new Unchecked(fault.Location, "it is deleted, and could not be read before");

    private static IEnumerable<Unchecked> OfSubmodules(Scan old) =>
        from path in (old.Checkout.Tree as GitTree)?.UnseenSubmodules ?? []
        where old.Contains(path)
        let location = new Location(old.Checkout.NameOf(path))
        select new Unchecked(location, "this submodule changes, and its earlier commit is not at hand; fetch it");
}
