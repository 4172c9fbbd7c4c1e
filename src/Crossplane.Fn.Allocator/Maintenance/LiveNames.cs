using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

public static class LiveNames
{
    /// <summary>
    /// Whether any host at or below the name has an address, or may have one elsewhere. It asks the DNS host: a resolver's answer
    /// could come from its cache, or from the pool's own wildcard.
    /// </summary>
    public static async Task<bool> ResolvesAsync(PoolService pools, PoolName name, CancellationToken ct)
    {
        var subdomains = new HashSet<string> { name.Subdomain };
        await using var session = await pools.Zones.OpenToReadAsync(name.Pool, ct);
        var read = session.Host.Traits.ReadsMayLag ? await session.ReadSteadyAsync(ct) : await session.ReadAsync(subdomains, ct);
        var zone = read.Under(subdomains);
        return IsServedElsewhere(zone) || zone.Records.Concat(zone.Children.SelectMany(child => child.Records)).Any(GivesAddress);
    }

    private static bool IsServedElsewhere(Zone zone) => zone.Children is []
        ? zone.Records.Any(record => record.IsType("NS"))
        : zone.Children.Any(child => !child.IsWritable);

    private static bool GivesAddress(DnsRecord record) =>
        !record.Disabled && (record.IsType("A") || record.IsType("AAAA") || record.Redirects());
}
