using System.Collections.Immutable;
using Crossplane.Fn.Pool;
using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>What may enter the store, whoever asks.</summary>
public sealed class Admission(ImmutableArray<string> pools, RecordLayout layout, int? recordLimit)
{
    private const int LongestText = 512;

    public bool HasLimit => recordLimit is not null;

    public static AllocationRefusal? CheckAddress(string? address) => address switch
    {
        null or "" => new(RefusalReason.MissingAddress, "Give loadBalancerIP, the address that the name should point to."),
        _ when !Ipv4.IsValid(address) => new(RefusalReason.InvalidAddress, $"loadBalancerIP must be {Ipv4.Rule}."),
        _ => null,
    };

    public static AllocationRefusal? CheckText(string field, string? text) =>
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

    public AllocationRefusal? CheckNewName(PoolName name)
    {
        if (CheckName(name) is { } refusal)
        {
            return refusal;
        }

        if (layout.HostsOf(name.Fqdn).Any(host => host.Length > 253))
        {
            return new(RefusalReason.InvalidFormat, "The name's hosts would be longer than the 253 characters that DNS allows.");
        }

        return Subdomain.IsReserved(name.Subdomain)
            ? new(RefusalReason.Reserved, $"The platform keeps '{name.Subdomain}' for itself. Choose another name.")
            : null;
    }

    internal async Task<AllocationRefusal?> CheckRoomAsync(NpgsqlConnection connection, string pool, CancellationToken ct) =>
        await MeasureAsync(connection, pool, ct) is { Room: 0 } full
            ? new(RefusalReason.ZoneFull, DnsProblem.ZoneFull(pool, layout, recordLimit!.Value, full.OtherRecords).Detail)
            : null;

    /// <summary>How many more names fit, going by the last read of the zone. Null where there is no limit.</summary>
    internal async Task<(int Room, int OtherRecords)?> MeasureAsync(
        NpgsqlConnection connection, string pool, CancellationToken ct)
    {
        if (recordLimit is not { } limit)
        {
            return null;
        }

        // A name that is blocked before it has any records takes no room.
        const string Counts = """
            SELECT (SELECT count(*)::integer FROM pool_allocations
                    WHERE pool_domain = $1 AND state = 'active' AND released_at IS NULL
                      AND dns_problem IS DISTINCT FROM 'InvalidAddress'
                      AND (dns_problem = 'Conflict' AND dns_published IS NULL) IS NOT TRUE),
                   coalesce((SELECT other_records FROM pool_zones WHERE pool_domain = $1), 0)
            """;
        var (names, others) = (await connection.QueryAsync(Counts, [pool], row => (row.GetInt32(0), row.GetInt32(1)), ct))[0];
        return (Math.Max(0, ((limit - others) / layout.RecordCount) - names), others);
    }
}
