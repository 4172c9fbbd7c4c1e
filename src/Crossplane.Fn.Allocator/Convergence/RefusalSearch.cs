using Crossplane.Fn.Allocator.Dns;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>Finds the name for which a merged write was refused, by halving, so that the other names get through.</summary>
internal sealed class RefusalSearch
{
    // A host that refuses every name must not get a call for each. Halves are drawn at random, so later sweeps try others.
    private const int MostCulprits = 2;

    private List<string> suspects = [];
    private int culprits;

    public ZoneWrite Narrow(ZoneWrite write)
    {
        if (suspects is [])
        {
            return write;
        }

        // Names that need room may be counting on those that make it.
        var planned = write.Names.ToLookup(name => name.Subdomain);
        var names = suspects.SelectMany(suspect => planned[suspect]).OrderBy(name => name.Growth > 0).ToList();
        return names is [] ? write : write with { Names = names[..((names.Count + 1) / 2)] };
    }

    public void RuleOut(ZoneWrite accepted) => suspects = [.. suspects.Except(accepted.Names.Select(name => name.Subdomain))];

    /// <returns>Whether the names will be tried again in smaller writes, so that the failure counts against none.</returns>
    public bool TrySplit(ZoneWrite write, DnsException failure)
    {
        if (!failure.MayBeAboutOneName || culprits >= MostCulprits)
        {
            return false;
        }

        if (write.Names.Count == 1)
        {
            culprits++;
            suspects = [];
            return false;
        }

        suspects = [.. write.Names.Select(name => name.Subdomain).Shuffle()];
        return true;
    }
}
