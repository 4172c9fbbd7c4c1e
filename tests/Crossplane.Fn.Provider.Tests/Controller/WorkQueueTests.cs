using System.Threading.Channels;
using Crossplane.Fn.Kubernetes;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Crossplane.Fn.Provider.Tests.Controller;

public sealed class WorkQueueTests : IDisposable
{
    private static readonly ObjectKey One = new(null, "one");
    private static readonly ObjectKey Two = new(null, "two");

    private readonly TimerLog time = new();
    private readonly CancellationTokenSource stop = new(Eventually.Patience);
    private readonly Channel<(ObjectKey Key, TaskCompletionSource<Requeue> Result)> started =
        Channel.CreateUnbounded<(ObjectKey, TaskCompletionSource<Requeue>)>();

    private readonly WorkQueue queue;

    public WorkQueueTests()
    {
        queue = new WorkQueue(TimeSpan.FromSeconds(5), time, NullLogger.Instance);
        _ = queue.RunAsync(workers: 4, WorkAsync, stop.Token);
    }

    [Fact]
    public async Task Requests_for_a_busy_key_merge_into_one_later_run()
    {
        queue.Add(One);
        var first = await NextAsync(One);
        queue.Add(One);
        queue.Add(One);

        // Three workers are idle, and take only the other key.
        queue.Add(Two);
        (await NextAsync(Two)).SetResult(Requeue.Never);

        first.SetResult(Requeue.Never);
        (await NextAsync(One)).SetResult(Requeue.After(TimeSpan.FromHours(1)));
        Assert.Equal(TimeSpan.FromHours(1), await time.Delays.Reader.ReadAsync(stop.Token));
        Assert.Equal(0, started.Reader.Count);
    }

    [Fact]
    public async Task Backoff_doubles_up_to_its_limit_and_success_resets_it()
    {
        var (failure, success) = (Requeue.WithBackoff, Requeue.After(TimeSpan.FromSeconds(30)));
        var delays = new List<double>();
        queue.Add(One);
        foreach (var result in new[] { failure, failure, failure, failure, success, failure })
        {
            (await NextAsync(One)).SetResult(result);
            var delay = await time.Delays.Reader.ReadAsync(stop.Token);
            delays.Add(delay.TotalSeconds);
            time.Advance(delay);
        }

        Assert.Equal([1, 2, 4, 5, 30, 1], delays);
    }

    [Fact]
    public async Task Work_that_throws_is_tried_again()
    {
        queue.Add(One);
        (await NextAsync(One)).SetException(new IOException("reset"));
        time.Advance(await time.Delays.Reader.ReadAsync(stop.Token));
        await NextAsync(One);
    }

    public void Dispose()
    {
        stop.Cancel();
        stop.Dispose();
    }

    private Task<Requeue> WorkAsync(ObjectKey key, CancellationToken cancel)
    {
        var result = new TaskCompletionSource<Requeue>(TaskCreationOptions.RunContinuationsAsynchronously);
        started.Writer.TryWrite((key, result));
        return result.Task;
    }

    private async Task<TaskCompletionSource<Requeue>> NextAsync(ObjectKey expected)
    {
        var (key, result) = await started.Reader.ReadAsync(stop.Token);
        Assert.Equal(expected, key);
        return result;
    }

    private sealed class TimerLog : FakeTimeProvider
    {
        public Channel<TimeSpan> Delays { get; } = Channel.CreateUnbounded<TimeSpan>();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            Delays.Writer.TryWrite(dueTime);
            return timer;
        }
    }
}
