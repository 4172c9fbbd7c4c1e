using System.Collections.Concurrent;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;
using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>Who holds which name. Nothing here calls DNS.</summary>
public sealed class AllocationStore
{
    private readonly ConcurrentDictionary<string, Batcher<string, Availability>> checks = new();
    private readonly Database database;
    private readonly Action<string> wakeDns;

    internal AllocationStore(Database database, AllocationRows rows, Admission admission, Action<string> wakeDns)
    {
        this.database = database;
        this.wakeDns = wakeDns;
        Rows = rows;
        Admission = admission;
    }

    public Admission Admission { get; }

    internal AllocationRows Rows { get; }

    /// <summary>Null if nobody holds the name, as nobody does once its reservation has expired.</summary>
    public async Task<Allocation?> FindAsync(PoolName name, CancellationToken ct)
    {
        await using var connection = await database.OpenToReadAsync(ct);
        const string Named = $"SELECT {Columns} FROM store.pool_allocations WHERE {IsNamed}";
        var row = await Rows.QueryAsync(connection, Named, name, [], ct);
        return row is { HasExpired: false } ? row : null;
    }

    /// <summary>For a name that has passed <see cref="Admission.CheckName"/>.</summary>
    public Task<Availability> CheckAsync(PoolName name, CancellationToken ct) =>
        checks.GetOrAdd(name.Pool, pool => new(subdomains => CheckAllAsync(pool, subdomains))).AskAsync(name.Subdomain, ct);

    /// <summary>Sorted by name, and with expired reservations that the sweep has not yet deleted.</summary>
    public async Task<List<Allocation>> ListAsync(string pool, CancellationToken ct)
    {
        const string All =
            $"""SELECT {Columns} FROM store.pool_allocations WHERE pool_domain = $1 ORDER BY subdomain COLLATE "C" """;
        await using var connection = await database.OpenToReadAsync(ct);
        return await Rows.QueryAsync(connection, All, [pool], ct);
    }

    /// <summary>The names that pool-domain-manager has reserved, and may have made a zone for.</summary>
    internal static Task<List<string>> InheritedReservationsAsync(
        StoreConnection connection, string pool, CancellationToken ct) =>
        connection.QueryAsync(
            "SELECT subdomain FROM store.pool_allocations WHERE pool_domain = $1 AND state = 'reserved' AND confirmed_in IS NULL",
            [pool],
            row => row.GetString(0),
            ct);

    /// <summary>The active names of every other pool, sorted.</summary>
    internal async Task<List<PoolName>> ListOutsideAsync(IEnumerable<string> pools, CancellationToken ct)
    {
        const string Outside = """
            SELECT pool_domain, subdomain FROM store.pool_allocations
            WHERE state = 'active' AND pool_domain <> ALL($1) ORDER BY 1, 2
            """;
        await using var connection = await database.OpenToReadAsync(ct);
        return await connection.QueryAsync(
            Outside, [pools.ToArray()], row => new PoolName(row.GetString(0), row.GetString(1)), ct);
    }

    /// <summary>How many more names fit. Null where the DNS host sets no limit.</summary>
    internal async Task<int?> RoomAsync(string pool, CancellationToken ct)
    {
        await using var connection = await database.OpenToReadAsync(ct);
        return await Admission.RoomAsync(connection, pool, ct);
    }

    internal async Task<TimeSpan> OldestPendingAsync(string pool, CancellationToken ct)
    {
        const string Age = """
            SELECT coalesce(now() - min(dns_pending_since), '0') FROM store.pool_allocations
            WHERE pool_domain = $1 AND state = 'active' AND dns_pending_since IS NOT NULL
            """;
        await using var connection = await database.OpenToReadAsync(ct);
        return await connection.ScalarAsync<TimeSpan>(Age, [pool], ct);
    }

    /// <summary>Ends the reservations that have run out. Those that came with a zone are released, so that it goes too.</summary>
    internal async Task ExpireAsync(string pool, bool haveZones, CancellationToken ct)
    {
        const string Expire = $"""
            WITH expired AS (
                SELECT subdomain, $2 AND confirmed_in IS NULL AS has_zone
                FROM store.pool_allocations WHERE pool_domain = $1 AND {IsExpired} FOR UPDATE SKIP LOCKED),
            deleted AS (
                DELETE FROM store.pool_allocations
                WHERE pool_domain = $1 AND subdomain IN (SELECT subdomain FROM expired WHERE NOT has_zone)),
            released AS (
                UPDATE store.pool_allocations
                SET state = 'active', expires_at = NULL, released_at = now(), dns_written = ARRAY[$3], {MarkPending}
                WHERE pool_domain = $1 AND subdomain IN (SELECT subdomain FROM expired WHERE has_zone))
            {History.Insert} SELECT $1, subdomain, '{HistoryActions.Expired}', '{History.ThePool}', NULL FROM expired
            """;
        await using var connection = await database.OpenAsync(ct);
        await connection.ExecuteAsync(Expire, [pool, haveZones, RecordSet.EmptyZone.ToString()], ct);
    }

    /// <summary>Trusts the store again for the names that were held back because it may be from a backup.</summary>
    internal async Task ConfirmAllAsync(string pool, string actor, CancellationToken ct)
    {
        const string Confirm = $"""
            WITH confirmed AS (
                UPDATE store.pool_allocations SET confirmed_in = $2
                WHERE pool_domain = $1 AND state = 'active' AND confirmed_in IS DISTINCT FROM $2 RETURNING subdomain)
            {History.Insert} SELECT $1, subdomain, '{HistoryActions.Confirmed}', $3, NULL FROM confirmed
            """;
        await using var connection = await database.OpenAsync(ct);
        await connection.ExecuteAsync(Confirm, [pool, (await StoreIdentity.ReadAsync(connection, ct)).Text, actor], ct);
    }

    /// <summary>Decides about one name in a transaction, which is kept unless the result is a refusal.</summary>
    internal async Task<AllocationResult> ChangeAsync(
        PoolName name, string actor, Func<LockedName, Task<AllocationResult>> decide, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        await connection.BeginAsync(ct);
        var result = await decide(await LockedName.LockAsync(connection, this, name, actor, ct));
        if (result.Allocation is { } allocation)
        {
            await connection.CommitAsync(ct);
            if (allocation.IsAwaitingDns)
            {
                wakeDns(name.Pool);
            }
        }

        return result;
    }

    private async Task<List<Availability>> CheckAllAsync(string pool, List<string> subdomains)
    {
        await using var connection = await database.OpenToReadAsync(CancellationToken.None);
        return await Availability.ReadAsync(connection, pool, subdomains, CancellationToken.None);
    }
}
