namespace Crossplane.Fn.Provider.Tests.Faults;

internal abstract record DnsFault
{
    /// <summary>The call takes effect only after this, even if its maker has gone.</summary>
    public sealed record Held(Func<Task> Until) : DnsFault;

    public sealed record ReplyLost : DnsFault;

    public sealed record Refused : DnsFault;

    public sealed record Lagging : DnsFault;
}

/// <summary>Decides what goes wrong with each call to the DNS host.</summary>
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

    public DnsFault? For(bool isWrite, bool mayLag)
    {
        // The provider promises to see through one lagging read, not two in a row.
        mayLag &= followsWrite && !isWrite;
        followsWrite = isWrite;
        if (isWrite && Interlocked.Exchange(ref duringNextWrite, null) is { } action)
        {
            return new DnsFault.Held(action);
        }

        var delay = random.Next(300);
        return random.Next(100) switch
        {
            < 3 => Counted("DNS reply lost", new DnsFault.ReplyLost()),
            < 5 => Counted("DNS call delayed", new DnsFault.Held(() => Task.Delay(delay))),
            < 6 => Counted("DNS call refused", new DnsFault.Refused()),
            < 20 when mayLag => Counted("DNS read lagged", new DnsFault.Lagging()),
            _ => null,
        };
    }

    private DnsFault Counted(string kind, DnsFault fault)
    {
        tally.Count($"fault: {kind}");
        return fault;
    }
}
