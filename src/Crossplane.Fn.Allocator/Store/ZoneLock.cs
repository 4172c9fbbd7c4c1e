using Crossplane.Fn.Allocator.Sql;
using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>
/// The sole right, across all processes, to call a DNS account about a pool. Whatever is done under it is recorded through
/// the lock's own connection, so a process that has lost the lock can record nothing and start no further write.
/// </summary>
internal sealed class ZoneLock(StoreConnection connection, string account, string pool, TimeProvider time) : IAsyncDisposable
{
    private static readonly TimeSpan LongestUnsharedPause = TimeSpan.FromSeconds(5);

    private long lastHeartbeat = time.GetTimestamp();

    // A role that may not write keeps the account's pace by holding on to the lock.
    private DateTimeOffset unsharedBusyUntil;

    public StoreConnection Connection => connection;

    public string Account => account;

    public string Pool => pool;

    public bool MayWrite => connection.Schema.WhyReadOnly is null;

    private string[] Keys => [$"pool account {account}", $"pool zone {pool}"];

    private TimeSpan StallTimeout => connection.Database.StallTimeout;

    /// <summary>How often a holder shows that it is alive, and how often those who wait look.</summary>
    private TimeSpan HeartbeatInterval => StallTimeout / 12;

    /// <summary>
    /// Waits for the lock. The server ends the session of a holder that stalls. An earlier release does not ask the server
    /// for that, and may have leaked its lock to a pooler. Those who wait end such a session themselves.
    /// </summary>
    /// <param name="keepWaiting">Is asked once for each stall.</param>
    /// <param name="ct">Ends the wait.</param>
    public async Task<bool> TakeAsync(Func<LockStall, bool> keepWaiting, CancellationToken ct)
    {
        (LockHolder? Holder, long Since, bool IsReported) seen = default;
        while (!await TryLockAsync(ct))
        {
            var holder = await LockHolder.FindAsync(connection, Keys, ct);
            if (holder is null || holder != seen.Holder)
            {
                seen = (holder, time.GetTimestamp(), false);
            }
            else if (!seen.IsReported && time.GetElapsedTime(seen.Since) >= HeartbeatInterval * 2.5)
            {
                seen.IsReported = true;
                if (!keepWaiting(LockStall.Of(pool, holder, StallTimeout)))
                {
                    return false;
                }
            }
            else if (time.GetElapsedTime(seen.Since) >= StallTimeout)
            {
                await holder.TryEndAsync(connection, ct);
            }
        }

        lastHeartbeat = time.GetTimestamp();
        return true;
    }

    /// <summary>Shows signs of life during work that has a time limit of its own. Any other delay is a stall.</summary>
    public async Task KeepAliveDuringAsync(Task work)
    {
        try
        {
            do
            {
                if (time.GetElapsedTime(lastHeartbeat) >= HeartbeatInterval)
                {
                    await connection.ExecuteAsync("SELECT", [], CancellationToken.None);
                    lastHeartbeat = time.GetTimestamp();
                }

                var untilNext = TimeSpan.FromTicks(Math.Max(0, (HeartbeatInterval - time.GetElapsedTime(lastHeartbeat)).Ticks));
                await work.WaitAsync(untilNext + TimeSpan.FromMilliseconds(1), time)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            while (!work.IsCompleted);
        }
        finally
        {
            await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await work;
    }

    /// <summary>What is left of the pause after the last call, or of a call whose maker died before it was answered.</summary>
    public async Task<TimeSpan> BusyForAsync(CancellationToken ct)
    {
        const string Remaining = "SELECT coalesce(max(busy_until) - now(), '0') FROM store.pool_dns_accounts WHERE account = $1";
        var shared = await connection.ScalarAsync<TimeSpan>(Remaining, [account], ct);
        return new[] { shared, unsharedBusyUntil - time.GetUtcNow(), TimeSpan.Zero }.Max();
    }

    public async Task WaitUntilIdleAsync(CancellationToken ct)
    {
        var remaining = await BusyForAsync(ct);
        if (remaining > TimeSpan.Zero)
        {
            await KeepAliveDuringAsync(Task.Delay(remaining + TimeSpan.FromMilliseconds(1), time, ct));
        }
    }

    public async Task MarkBusyAsync(TimeSpan duration, CancellationToken ct)
    {
        const string Mark = """
            INSERT INTO store.pool_dns_accounts VALUES ($1, now() + $2)
            ON CONFLICT (account) DO UPDATE SET busy_until = now() + $2
            """;
        if (MayWrite)
        {
            await connection.ExecuteAsync(Mark, [account, duration], ct);
        }
        else
        {
            unsharedBusyUntil = time.GetUtcNow() + duration;
        }
    }

    public async ValueTask DisposeAsync()
    {
        var pause = unsharedBusyUntil - time.GetUtcNow();
        if (pause > TimeSpan.Zero)
        {
            await Task.Delay(pause < LongestUnsharedPause ? pause : LongestUnsharedPause, time);
        }

        await connection.DisposeAsync();
    }

    private async Task<bool> TryLockAsync(CancellationToken ct)
    {
        const string Lock = """
            SELECT set_config('lock_timeout', $1, true),
                   pg_advisory_lock(hashtextextended($2, 0)), pg_advisory_lock(hashtextextended($3, 0))
            """;
        await connection.PinAsync(ct);
        try
        {
            await connection.ExecuteAsync(Lock, [$"{(long)HeartbeatInterval.TotalMilliseconds}ms", .. Keys], ct);
            return true;
        }
        catch (PostgresException e) when (e.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            await connection.UnpinAsync();
            return false;
        }
    }
}
