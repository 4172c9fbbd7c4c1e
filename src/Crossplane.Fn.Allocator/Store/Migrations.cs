using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>The schema's history. A step that has been released is never edited.</summary>
internal static class Migrations
{
    private static readonly string[] Steps =
    [
        // The table of OpenOva's pool-domain-manager, which may be there already.
        """
        CREATE TABLE IF NOT EXISTS pool_allocations (
            pool_domain text NOT NULL,
            subdomain text NOT NULL,
            state text NOT NULL CHECK (state IN ('reserved', 'active')),
            reserved_at timestamptz NOT NULL,
            expires_at timestamptz,
            sovereign_fqdn text,
            load_balancer_ip text,
            reservation_token uuid,
            created_by text NOT NULL,
            PRIMARY KEY (pool_domain, subdomain));
        CREATE INDEX IF NOT EXISTS pool_allocations_expires_idx ON pool_allocations (expires_at) WHERE state = 'reserved';
        CREATE INDEX IF NOT EXISTS pool_allocations_state_idx ON pool_allocations (pool_domain, state);
        """,

        // Every new column is optional, so that service can still use the table. Rows that it writes start out pending.
        """
        ALTER TABLE pool_allocations
            ADD COLUMN owner text,
            ADD COLUMN holder_token uuid,
            ADD COLUMN released_at timestamptz,
            ADD COLUMN dns_written text[],
            ADD COLUMN dns_published text,
            ADD COLUMN dns_pending_since timestamptz DEFAULT now(),
            ADD COLUMN dns_problem text,
            ADD COLUMN dns_detail text;
        CREATE INDEX pool_allocations_pending_idx ON pool_allocations (pool_domain, dns_pending_since)
            WHERE state = 'active' AND dns_pending_since IS NOT NULL;
        CREATE TABLE pool_zones (
            pool_domain text PRIMARY KEY,
            other_records integer NOT NULL);
        CREATE TABLE pool_dns_accounts (
            account text PRIMARY KEY,
            busy_until timestamptz NOT NULL);
        CREATE TABLE pool_zone_snapshots (
            id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
            pool_domain text NOT NULL,
            taken_at timestamptz NOT NULL DEFAULT now(),
            content text NOT NULL);
        """,

        // A snapshot is unverified from before its rewrite until a read shows that nothing was lost.
        """
        ALTER TABLE pool_zone_snapshots
            ADD COLUMN is_verified boolean NOT NULL DEFAULT true,
            ADD COLUMN harm text;
        """,
    ];

    public static async Task ApplyAsync(NpgsqlConnection connection, CancellationToken ct)
    {
        await using var transaction = await connection.BeginTransactionAsync(ct);
        await connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended('pool migrations', 0))", [], ct);
        await connection.ExecuteAsync(
            "CREATE TABLE IF NOT EXISTS pool_migrations (version integer PRIMARY KEY, applied_at timestamptz NOT NULL)", [], ct);
        var version = await connection.ScalarAsync<int>("SELECT coalesce(max(version), 0) FROM pool_migrations", [], ct);
        if (version > Steps.Length)
        {
            throw new StoreException(
                $"its schema is at version {version}, and this release knows {Steps.Length}. Run a later one");
        }

        foreach (var step in Steps[version..])
        {
            await connection.ExecuteAsync(step, [], ct);
            await connection.ExecuteAsync("INSERT INTO pool_migrations VALUES ($1, now())", [++version], ct);
        }

        await transaction.CommitAsync(ct);
    }
}
