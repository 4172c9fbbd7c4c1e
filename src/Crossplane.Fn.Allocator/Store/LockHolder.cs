using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;
using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>The session that holds a zone's lock, as any role may see it.</summary>
/// <param name="Process">PostgreSQL's number for the session.</param>
/// <param name="Transaction">A holder that is alive begins a new one with each statement.</param>
/// <param name="Description">Its application, its role and where it connects from.</param>
internal sealed record LockHolder(int Process, string Transaction, string Description)
{
    private const string IsHeld =
        "locktype = 'advisory' AND granted AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";

    /// <summary>The holder of the last of these locks that is held.</summary>
    public static async Task<LockHolder?> FindAsync(StoreConnection connection, string[] keys, CancellationToken ct)
    {
        const string Find = $"""
            SELECT pid, virtualtransaction, concat_ws(', ', nullif(application_name, ''), 'role ' || usename, host(client_addr))
            FROM unnest($1) WITH ORDINALITY AS wanted (key, place)
            JOIN pg_locks ON (classid::bigint << 32 | objid::bigint) = hashtextextended(key, 0)
            LEFT JOIN pg_stat_activity USING (pid)
            WHERE {IsHeld} ORDER BY place DESC LIMIT 1
            """;
        var holders = await connection.QueryAsync(
            Find, [keys], row => new LockHolder(row.GetInt32(0), row.GetString(1), ForeignText.Printable(row.GetString(2))), ct);
        return holders.SingleOrDefault();
    }

    /// <summary>Ends the session unless it has moved on. Only one of our own role can be ended.</summary>
    public async Task TryEndAsync(StoreConnection connection, CancellationToken ct)
    {
        const string End =
            $"SELECT pg_terminate_backend(pid) FROM pg_locks WHERE {IsHeld} AND pid = $1 AND virtualtransaction = $2";
        try
        {
            await connection.ExecuteAsync(End, [Process, Transaction], ct);
        }
        catch (PostgresException e) when (e.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            // The stall goes on being reported, with the statement for someone who may.
        }
    }
}

/// <summary>The holder of a zone's lock has shown no sign of life for a while.</summary>
internal sealed record LockStall(string Pool, string Detail)
{
    public static LockStall Of(string pool, LockHolder holder, TimeSpan limit) => new(
        pool,
        $"DNS work on {pool} waits for a stalled holder of its lock: PostgreSQL process {holder.Process} ({holder.Description}). "
        + $"It loses the lock after {limit.TotalSeconds} s of silence, or at once with "
        + $"'SELECT pg_terminate_backend({holder.Process})'.");
}
