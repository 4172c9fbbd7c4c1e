using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>One read of a zone, and how far it can be trusted where the DNS host's reads may lag behind its writes.</summary>
/// <param name="Zone">What it showed.</param>
/// <param name="Subdomains">The names that it was made for; null for all.</param>
/// <param name="IsCertain">The host's reads never lag, or the one just before this showed the same.</param>
/// <param name="UseBefore">What the read before this showed of other people's records.</param>
internal sealed record ZoneRead(Zone Zone, IReadOnlySet<string>? Subdomains, bool IsCertain, ZoneUse? UseBefore)
{
    /// <summary>A read that lags can hide records, so it proves that they are there but never that they are gone.</summary>
    public bool Proves(NamePlan name) => IsCertain || (name.IsDone && name.Desired.Written.All(set => set == name.Wanted));

    /// <summary>A read that lags shows a freed name's records as someone else's, so a rise must be seen twice.</summary>
    public bool Proves(ZoneUse use, ZoneUse stored) =>
        IsCertain || stored.OtherRecords is null || !use.Exceeds(stored) || UseBefore?.SameAs(use) == true;

    /// <summary>Whether the write is safe to send without reading again.</summary>
    public bool Justifies(ZoneWrite write, List<NamePlan> changes, bool isRepeat)
    {
        if (IsCertain)
        {
            return true;
        }

        // A rewrite would lose the records that a lagging read hides.
        if (write.ReplacesZone)
        {
            return false;
        }

        // A removal that seems to need repeating may have worked already.
        if (write.Additions() is [])
        {
            return !isRepeat;
        }

        // An append would double or miscount hidden records. Only a name that has never been written has none.
        return changes.TrueForAll(name => name.Desired.Written is []);
    }
}
