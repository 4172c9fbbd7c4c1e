using Crossplane.Fn.Allocator.Sql;
using Npgsql;
using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

public enum NameState
{
    Free,
    Reserved,
    Active,
    Releasing,

    /// <summary>Nobody holds it, but the last read of the zone showed something at or below it.</summary>
    Occupied,
}

/// <summary>Whether a name can be had, as the store alone knows it.</summary>
/// <param name="State">What keeps it from being had, if anything.</param>
/// <param name="Occupant">What occupies it, for people.</param>
public sealed record Availability(NameState State, string? Occupant = null)
{
    private static readonly Availability Free = new(NameState.Free);

    /// <returns>One for each name, in their order.</returns>
    internal static async Task<List<Availability>> ReadAsync(
        StoreConnection connection, string pool, List<string> subdomains, CancellationToken ct)
    {
        const string Taken = $"""
            SELECT subdomain, CASE WHEN released_at IS NULL THEN state ELSE 'releasing' END, NULL FROM store.pool_allocations
            WHERE pool_domain = $1 AND subdomain = ANY($2) AND {IsExpired} IS NOT TRUE
            UNION ALL SELECT subdomain, 'occupied', detail FROM store.pool_occupants
            WHERE pool_domain = $1 AND subdomain = ANY($2)
            """;
        var rows = await connection.QueryAsync(Taken, [pool, subdomains.ToArray()], Read, ct);
        var byName = rows.ToLookup(row => row.Subdomain, row => row.Availability);

        // A name can be both held and occupied. The holder counts, because Occupied is the last of the states.
        return subdomains.ConvertAll(subdomain => byName[subdomain].MinBy(found => found.State) ?? Free);
    }

    private static (string Subdomain, Availability Availability) Read(NpgsqlDataReader row) =>
        (row.GetString(0), new(Enum.Parse<NameState>(row.GetString(1), ignoreCase: true), row.TextOrNull(2)));
}
