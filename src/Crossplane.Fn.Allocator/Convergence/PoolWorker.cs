using System.Threading.Channels;
using Crossplane.Fn.Allocator.Sql;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>Runs passes over one pool in the background: when woken, and as a sweep on a timer. Requests merge.</summary>
internal sealed partial class PoolWorker(string pool, Func<bool, CancellationToken, Task<PassResult>> pass, ILogger logger)
{
    private readonly Channel<bool> wakeUps =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private bool isSweepDue;

    public void Wake() => wakeUps.Writer.TryWrite(true);

    private void Sweep()
    {
        Volatile.Write(ref isSweepDue, true);
        Wake();
    }

    public async Task RunAsync(TimeSpan? sweepInterval, TimeProvider time, CancellationToken ct)
    {
        // The interval counts from the end of a sweep, so that a slow one cannot keep the lock for ever.
        await using var timer = time.CreateTimer(_ => Sweep(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        if (sweepInterval is not null)
        {
            Sweep();
        }

        while (await wakeUps.Reader.ReadAsync(ct))
        {
            var isSweep = Interlocked.Exchange(ref isSweepDue, false);
            await TryPassAsync(isSweep, ct);
            if (isSweep && sweepInterval is { } interval)
            {
                timer.Change(interval, Timeout.InfiniteTimeSpan);
            }
        }
    }

    private async Task TryPassAsync(bool isSweep, CancellationToken ct)
    {
        try
        {
            // A pass that used up its steps without a write would do the same again.
            if (await pass(isSweep, ct) is { IsUnfinished: true, HasWritten: true })
            {
                Wake();
            }
        }
        catch (Exception e) when (StoreFailure.Is(e))
        {
            LogStoreFailure(logger, pool, StoreFailure.Describe(e));
        }
        catch (Exception e) when (!ct.IsCancellationRequested)
        {
            LogBug(logger, e, pool);
        }
    }

    [LoggerMessage(LogLevel.Warning, "DNS work on {Pool} waits for the next sweep. {Detail}")]
    private static partial void LogStoreFailure(ILogger logger, string pool, string detail);

    [LoggerMessage(LogLevel.Error, "DNS work on {Pool} failed unexpectedly, and waits for the next sweep.")]
    private static partial void LogBug(ILogger logger, Exception exception, string pool);
}
