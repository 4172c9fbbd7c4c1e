using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>Who holds which name. Nothing here calls DNS.</summary>
public sealed class AllocationStore
{
    private readonly Database database;
    private readonly Action<string> wakeDns;

    internal AllocationStore(Database database, Admission admission, Action<string> wakeDns)
    {
        this.database = database;
        this.wakeDns = wakeDns;
        Admission = admission;
    }

    public Admission Admission { get; }

    /// <summary>Null if the name is free.</summary>
    public async Task<Allocation?> FindAsync(PoolName name, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        return await connection.FindHeldAsync(name, ct);
    }

    /// <summary>Sorted by name, and with expired reservations that the sweep has not yet deleted.</summary>
    public async Task<List<Allocation>> ListAsync(string pool, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        return await connection.AllocationsAsync(
            $"""SELECT {Columns} FROM pool_allocations WHERE pool_domain = $1 ORDER BY subdomain COLLATE "C" """, [pool], ct);
    }

    /// <summary>How many more names fit. Null where the DNS host sets no limit.</summary>
    internal async Task<int?> RoomAsync(string pool, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        return (await Admission.MeasureAsync(connection, pool, ct))?.Room;
    }

    internal async Task<TimeSpan> OldestPendingAsync(string pool, CancellationToken ct)
    {
        const string Age = """
            SELECT coalesce(now() - min(dns_pending_since), '0') FROM pool_allocations
            WHERE pool_domain = $1 AND state = 'active' AND dns_pending_since IS NOT NULL
            """;
        await using var connection = await database.OpenAsync(ct);
        return await connection.ScalarAsync<TimeSpan>(Age, [pool], ct);
    }

    internal async Task DeleteExpiredAsync(string pool, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        await connection.ExecuteAsync($"DELETE FROM pool_allocations WHERE pool_domain = $1 AND {IsExpired}", [pool], ct);
    }

    /// <summary>Decides about one name in a transaction, which is kept unless the result is a refusal.</summary>
    internal async Task<AllocationResult> ChangeAsync(
        PoolName name, Func<LockedName, Task<AllocationResult>> decide, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        await using var transaction = await connection.BeginTransactionAsync(ct);
        var result = await decide(await LockedName.LockAsync(connection, Admission, name, ct));
        if (result.Allocation is { } allocation)
        {
            await transaction.CommitAsync(ct);
            if (allocation is { IsActive: true, IsPublished: false, Problem: null })
            {
                wakeDns(name.Pool);
            }
        }

        return result;
    }
}
