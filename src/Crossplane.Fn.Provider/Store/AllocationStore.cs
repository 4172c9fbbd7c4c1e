using static Crossplane.Fn.Provider.Store.AllocationRows;

namespace Crossplane.Fn.Provider.Store;

/// <summary>Who holds which name. Nothing here calls DNS.</summary>
internal sealed class AllocationStore(Database database, Admission admission, Action<string> wakeDns)
{
    public Admission Admission => admission;

    /// <summary>Null if the name is free.</summary>
    public async Task<Allocation?> FindAsync(PoolName name, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        var row = await connection.AllocationAsync($"SELECT {Columns} FROM pool_allocations WHERE {IsNamed}", name, [], ct);
        return row is { HasExpired: false } ? row : null;
    }

    /// <summary>Sorted by name, and with expired reservations that the sweep has not yet deleted.</summary>
    public async Task<List<Allocation>> ListAsync(string pool, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        return await connection.AllocationsAsync(
            $"""SELECT {Columns} FROM pool_allocations WHERE pool_domain = $1 ORDER BY subdomain COLLATE "C" """, [pool], ct);
    }

    /// <summary>How many more names fit. Null where the DNS host sets no limit.</summary>
    public async Task<int?> RoomAsync(string pool, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        return (await admission.MeasureAsync(connection, pool, ct))?.Room;
    }

    public async Task<TimeSpan> OldestPendingAsync(string pool, CancellationToken ct)
    {
        const string Age = """
            SELECT coalesce(now() - min(dns_pending_since), '0') FROM pool_allocations
            WHERE pool_domain = $1 AND state = 'active' AND dns_pending_since IS NOT NULL
            """;
        await using var connection = await database.OpenAsync(ct);
        return await connection.ScalarAsync<TimeSpan>(Age, [pool], ct);
    }

    public async Task DeleteExpiredAsync(string pool, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        await connection.ExecuteAsync($"DELETE FROM pool_allocations WHERE pool_domain = $1 AND {IsExpired}", [pool], ct);
    }

    /// <summary>Decides about one name in a transaction, which is kept unless the outcome is a refusal.</summary>
    public async Task<Outcome> ChangeAsync(PoolName name, Func<LockedName, Task<Outcome>> decide, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        await using var transaction = await connection.BeginTransactionAsync(ct);
        var outcome = await decide(await LockedName.LockAsync(connection, admission, name, ct));
        if (outcome.Allocation is { } allocation)
        {
            await transaction.CommitAsync(ct);
            if (allocation is { IsActive: true, IsPublished: false, Problem: null })
            {
                wakeDns(name.Pool);
            }
        }

        return outcome;
    }
}
