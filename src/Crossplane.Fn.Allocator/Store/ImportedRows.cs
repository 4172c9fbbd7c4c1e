using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>Writes a name that was found in the zone into the store, under the zone's lock.</summary>
internal sealed class ImportedRows(ZoneLock held, StoreIdentity identity)
{
    private const string Creator = "pool import";

    // Only an active name keeps its holder. Anyone could have reserved a name that the store had lost.
    // $1 to $9 are the row, $10 to $13 tell of the one that it replaces, and the last two are for the history.
    private const string Import = $"""
        WITH imported AS (
            INSERT INTO store.pool_allocations AS old (
                pool_domain, subdomain, state, reserved_at, created_by, load_balancer_ip, load_balancer_ipv6,
                console_load_balancer_ip, dns_written, dns_published, dns_pending_since, confirmed_in)
            VALUES ($1, $2, 'active', now(), '{Creator}', $3, $4, $5, $6, $7, CASE WHEN $8 THEN now() END, $9)
            ON CONFLICT (pool_domain, subdomain) DO UPDATE
            SET state = 'active', expires_at = NULL, reservation_token = NULL, released_at = NULL,
                load_balancer_ip = $3, load_balancer_ipv6 = $4, console_load_balancer_ip = $5,
                dns_written = $6, dns_published = $7,
                dns_pending_since = excluded.dns_pending_since, dns_problem = NULL, dns_detail = NULL, confirmed_in = $9,
                reserved_at = CASE WHEN $10 THEN old.reserved_at ELSE now() END,
                created_by = CASE WHEN $10 THEN old.created_by ELSE excluded.created_by END,
                owner = CASE WHEN $10 THEN old.owner END, holder_token = CASE WHEN $10 THEN old.holder_token END
            WHERE (old.reserved_at, old.state = 'active', old.released_at IS NOT NULL) = ($11::timestamptz, $12, $13)
            RETURNING subdomain),
        vacated AS (DELETE FROM store.pool_occupants WHERE pool_domain = $1 AND subdomain IN (SELECT subdomain FROM imported))
        {History.Insert} SELECT $1, subdomain, '{HistoryActions.Imported}', $14, $15 FROM imported
        """;

    public static bool KeepsHolder(Allocation? row) => row is { IsActive: true, IsReleasing: false };

    /// <param name="imported">The plan for the name as it will then stand.</param>
    /// <param name="seen">The row that it replaces.</param>
    /// <param name="actor">For the history.</param>
    /// <param name="ct">Cancels the statement.</param>
    /// <returns>False if that row has changed meanwhile.</returns>
    public async Task<bool> TryAsync(NamePlan imported, Allocation? seen, string actor, CancellationToken ct)
    {
        var (desired, addresses) = (imported.Desired, imported.Desired.Addresses!);
        object?[] row =
        [
            held.Pool, desired.Subdomain, addresses.V4, addresses.V6, addresses.Console,
            AllocationRows.TextOf(desired.Written), desired.Published!.ToString(), !imported.IsDone, identity.Text,
        ];
        object?[] replaced = [KeepsHolder(seen), seen?.ReservedAt, seen?.IsActive == true, seen?.IsReleasing == true];
        return await held.Connection.ExecuteAsync(Import, [.. row, .. replaced, actor, addresses.ToString()], ct) == 1;
    }
}
