using Crossplane.Fn.Allocator.Dns;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>Finds the name for which a merged write was refused, by halving, so that the other names get through.</summary>
/// <param name="Suspects">The names of the last refused write that have not been written since.</param>
/// <param name="Culprits">How many names this pass has found.</param>
internal sealed record RefusalSearch(IReadOnlyList<string> Suspects, int Culprits)
{
    // A host that refuses every name must not get a call for each. Halves are drawn at random, so later sweeps try others.
    private const int MostCulprits = 2;

    public static RefusalSearch None { get; } = new([], 0);

    /// <summary>Cuts the write down to half of the suspects, if it has any.</summary>
    public ZoneWrite Narrow(ZoneWrite write)
    {
        // Names that free room go first, because those that need room may be counting on them.
        var planned = write.Names.ToLookup(name => name.Subdomain);
        var names = Suspects.SelectMany(suspect => planned[suspect]).OrderBy(name => name.Growth > 0).ToList();
        return names is [] ? write : write with { Names = names[..((names.Count + 1) / 2)] };
    }

    /// <summary>Whether the names will be tried again in smaller writes, so that the failure counts against none.</summary>
    public bool WillSplit(ZoneWrite write, DnsException? failure) => IsWorthSearching(failure) && write.Names.Count > 1;

    public RefusalSearch After(ZoneWrite write, DnsException? failure, Random random)
    {
        var names = write.Names.Select(name => name.Subdomain).ToArray();
        random.Shuffle(names);
        if (failure is null)
        {
            return this with { Suspects = [.. Suspects.Except(names)] };
        }

        if (!IsWorthSearching(failure))
        {
            return this;
        }

        var isCulpritFound = names.Length == 1;
        return isCulpritFound ? new RefusalSearch([], Culprits + 1) : this with { Suspects = names };
    }

    private bool IsWorthSearching(DnsException? failure) => failure is { MayBeAboutOneName: true } && Culprits < MostCulprits;
}
