using System.Collections.Immutable;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>What may enter the store, whoever asks.</summary>
public sealed class Admission(ImmutableArray<string> pools, PoolRules rules)
{
    private const int LongestText = 512;

    internal bool HasLimit => rules.RecordLimit is not null;

    internal static AllocationRefusal? CheckAddresses(Addresses addresses) => addresses switch
    {
        { V4: "" } => new(RefusalReason.MissingAddress, "Give loadBalancerIP, the address that the name should point to."),
        { V4: var v4 } when !Ipv4.IsValid(v4) => new(RefusalReason.InvalidAddress, $"loadBalancerIP must be {Ipv4.Rule}."),
        { V6: { } v6 } when !Ipv6.IsValid(v6) => new(RefusalReason.InvalidAddress, $"loadBalancerIPv6 must be {Ipv6.Rule}."),
        { Console: { } console } when !Ipv4.IsValid(console) =>
            new(RefusalReason.InvalidAddress, $"consoleLoadBalancerIP must be {Ipv4.Rule}."),
        _ => null,
    };

    internal static AllocationRefusal? CheckText(string field, string? text) =>
        text is not null && (text.Length > LongestText || text.Any(char.IsControl))
            ? new(RefusalReason.InvalidField, $"{field} must be at most {LongestText} characters, and none a control character.")
            : null;

    public AllocationRefusal? CheckPool(string pool) =>
        pools.Contains(pool)
            ? null
            : new(RefusalReason.UnsupportedPool, $"That pool is not managed here. The pools are {string.Join(", ", pools)}.");

    /// <summary>Whether the name could be in the store at all.</summary>
    public AllocationRefusal? CheckName(PoolName name) =>
        Subdomain.IsValid(name.Subdomain)
            ? CheckPool(name.Pool)
            : new(RefusalReason.InvalidFormat, $"A subdomain is {Subdomain.Rule}.");

    /// <summary>Whoever holds a name keeps it when these rules grow stricter.</summary>
    public AllocationRefusal? CheckNewName(PoolName name)
    {
        if (CheckName(name) is { } refusal)
        {
            return refusal;
        }

        if (rules.Layout.HostsOf(name.Fqdn).Any(host => host.Length > 253))
        {
            return new(RefusalReason.InvalidFormat, "The name's hosts would be longer than the 253 characters that DNS allows.");
        }

        if (rules.IsReserved(name.Subdomain))
        {
            return new(RefusalReason.Reserved, $"The platform keeps '{name.Subdomain}' for itself. Choose another name.");
        }

        return pools.FirstOrDefault(pool => $".{pool}".EndsWith($".{name.Fqdn}", StringComparison.Ordinal)) is { } inner
            ? new(RefusalReason.DnsConflict, $"{inner} is a pool of its own. Choose another name.")
            : null;
    }

    /// <summary>Whether a name fits, or a held name's growth does. Null addresses count as one IPv4 address.</summary>
    internal async Task<AllocationRefusal?> CheckRoomAsync(
        StoreConnection connection, string pool, Addresses? addresses, Addresses? before, CancellationToken ct)
    {
        int RecordsFor(Addresses? given) => rules.Layout.RecordCountFor(given?.V6 is not null, given?.Console is not null);

        var needed = RecordsFor(addresses);
        var growth = needed - (before is null ? 0 : RecordsFor(before));
        if (growth <= 0 || await MeasureAsync(connection, pool, ct) is not var (free, others))
        {
            return null;
        }

        return free < growth ? new(RefusalReason.ZoneFull, DnsProblem.ZoneFull(pool, rules, others, needed).Detail) : null;
    }

    /// <summary>How many more names with one address fit. Null where there is no limit.</summary>
    internal async Task<int?> RoomAsync(StoreConnection connection, string pool, CancellationToken ct) =>
        (await MeasureAsync(connection, pool, ct))?.FreeRecords / rules.Layout.RecordCount;

    /// <summary>Null where there is no limit. Other people's records are counted as the zone was last read.</summary>
    private async Task<(int FreeRecords, int OtherRecords)?> MeasureAsync(
        StoreConnection connection, string pool, CancellationToken ct)
    {
        if (rules.RecordLimit is not { } limit)
        {
            return null;
        }

        // A name that is blocked before it has any records takes no room.
        const string Names = """
            SELECT load_balancer_ipv6 IS NOT NULL, console_load_balancer_ip IS NOT NULL FROM store.pool_allocations
            WHERE pool_domain = $1 AND state = 'active' AND released_at IS NULL
              AND dns_problem IS DISTINCT FROM 'InvalidAddress'
              AND (dns_problem = 'Conflict' AND dns_published IS NULL) IS NOT TRUE
            """;
        const string Others = "SELECT coalesce(max(other_records), 0) FROM store.pool_zones WHERE pool_domain = $1";
        var names = await connection.QueryAsync(
            Names, [pool], row => rules.Layout.RecordCountFor(row.GetBoolean(0), row.GetBoolean(1)), ct);
        var others = await connection.ScalarAsync<int>(Others, [pool], ct);
        return (Math.Max(0, limit - others - names.Sum()), others);
    }
}
