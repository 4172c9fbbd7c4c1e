using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>
/// The sole right, across all processes, to call a DNS account about a pool. Whatever is done under it is recorded through
/// the lock's own connection, so a process that has lost the lock can record nothing and start no further write.
/// </summary>
internal sealed class ZoneLock : IAsyncDisposable
{
    private readonly Database database;
    private readonly string account;
    private readonly TimeProvider time;

    private ZoneLock(Database database, NpgsqlConnection connection, string account, string pool, TimeProvider time)
    {
        Connection = connection;
        Pool = pool;
        this.database = database;
        this.account = account;
        this.time = time;
    }

    public NpgsqlConnection Connection { get; }

    public string Pool { get; }

    public static async Task<ZoneLock> TakeAsync(
        Database database, string account, string pool, TimeProvider time, CancellationToken ct)
    {
        var held = new ZoneLock(database, await database.OpenAsync(ct), account, pool, time);
        try
        {
            // The server must notice a holder whose machine has vanished; by default that takes two hours.
            await held.Connection.ExecuteAsync(
                "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3", [], ct);
            await held.LockAsync($"pool account {account}", ct);
            await held.LockAsync($"pool zone {pool}", ct);
            return held;
        }
        catch
        {
            await held.DisposeAsync();
            throw;
        }
    }

    /// <summary>Waits out the pause after the last call, or a call whose maker died before it was answered.</summary>
    /// <returns>Whether there was anything to wait for.</returns>
    public async Task<bool> WaitUntilIdleAsync(CancellationToken ct)
    {
        const string Remaining = "SELECT coalesce(max(busy_until) - now(), '0') FROM pool_dns_accounts WHERE account = $1";
        var remaining = await Connection.ScalarAsync<TimeSpan>(Remaining, [account], ct);
        if (remaining > TimeSpan.Zero)
        {
            await Task.Delay(remaining + TimeSpan.FromMilliseconds(1), time, ct);
        }

        return remaining > TimeSpan.Zero;
    }

    public Task MarkBusyAsync(TimeSpan duration, CancellationToken ct) => Connection.ExecuteAsync(
        "INSERT INTO pool_dns_accounts VALUES ($1, now() + $2) ON CONFLICT (account) DO UPDATE SET busy_until = now() + $2",
        [account, duration],
        ct);

    public async ValueTask DisposeAsync()
    {
        try
        {
            if (Connection.State == System.Data.ConnectionState.Open)
            {
                await Connection.ExecuteAsync("SELECT pg_advisory_unlock_all()", [], CancellationToken.None);
            }
        }
        catch (NpgsqlException)
        {
            // Closing the connection for good releases its locks too.
            database.RetireConnections();
        }

        await Connection.DisposeAsync();
    }

    private async Task LockAsync(string key, CancellationToken ct)
    {
        await using var command = Sql.Command(Connection, "SELECT pg_advisory_lock(hashtextextended($1, 0))", [key]);
        command.CommandTimeout = (int)TimeSpan.FromMinutes(5).TotalSeconds;
        await command.ExecuteNonQueryAsync(ct);
    }
}
