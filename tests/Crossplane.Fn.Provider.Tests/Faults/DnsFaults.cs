namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>Decides what goes wrong with each call to Dynadot.</summary>
internal sealed class DnsFaults(Random random, Tally tally)
{
    private Func<Task>? duringNextWrite;
    private bool followsWrite;

    /// <summary>Runs an action after a write has been sent and before it takes effect.</summary>
    public async Task DuringNextWriteAsync(Func<Task> action, CancellationToken ct)
    {
        var started = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        Volatile.Write(ref duringNextWrite, async () =>
        {
            var running = Task.Run(action, ct);
            started.SetResult(running);
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        });
        await Eventually.True(() => started.Task.IsCompleted || ct.IsCancellationRequested, "the pool writes to DNS again");
        await await started.Task.WaitAsync(ct);
    }

    public DynadotFault? For(DynadotCall call)
    {
        // The provider promises to see through one lagging read, not two in a row.
        var mayLag = followsWrite && !call.IsWrite;
        followsWrite = call.IsWrite;
        if (call.IsWrite && Interlocked.Exchange(ref duringNextWrite, null) is { } action)
        {
            return new DynadotFault { Before = action };
        }

        var delay = random.Next(300);
        return random.Next(100) switch
        {
            < 3 => Counted("DNS reply lost", DynadotFault.LostReply),
            < 5 => Counted("DNS call delayed", new DynadotFault { Before = () => Task.Delay(delay) }),
            < 6 => Counted("DNS call refused", DynadotFault.Maintenance),
            < 20 when mayLag => Counted("DNS read lagged", DynadotFault.StaleRead),
            _ => null,
        };
    }

    private DynadotFault Counted(string kind, DynadotFault fault)
    {
        tally.Count($"fault: {kind}");
        return fault;
    }
}
