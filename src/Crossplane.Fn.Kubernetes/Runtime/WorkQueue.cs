using System.Threading.Channels;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Kubernetes;

/// <summary>When an object is to be looked at again, unless it changes sooner.</summary>
public readonly record struct Requeue(TimeSpan? Delay, bool Failed)
{
    public static Requeue Never => new(null, Failed: false);

    public static Requeue WithBackoff => new(null, Failed: true);

    public static Requeue After(TimeSpan delay) => new(delay, Failed: false);
}

/// <summary>Hands each key to one worker at a time. Requests for a key that is waiting or being worked on are merged.</summary>
public sealed partial class WorkQueue(TimeSpan longestBackoff, TimeProvider time, ILogger log)
{
    private readonly Channel<ObjectKey> ready = Channel.CreateUnbounded<ObjectKey>();
    private readonly Dictionary<ObjectKey, Entry> entries = [];

    public void Add(ObjectKey key)
    {
        lock (entries)
        {
            if (!entries.TryGetValue(key, out var entry))
            {
                entries[key] = entry = new Entry();
            }

            entry.Timer?.Dispose();
            entry.Timer = null;
            if (!entry.Requested && !entry.Running)
            {
                ready.Writer.TryWrite(key);
            }

            entry.Requested = true;
        }
    }

    public Task RunAsync(int workers, Func<ObjectKey, CancellationToken, Task<Requeue>> work, CancellationToken stopping) =>
        Task.WhenAll(Enumerable.Range(0, workers).Select(_ => Task.Run(() => WorkAsync(work, stopping), stopping)));

    private async Task WorkAsync(Func<ObjectKey, CancellationToken, Task<Requeue>> work, CancellationToken stopping)
    {
        while (true)
        {
            var key = await ready.Reader.ReadAsync(stopping);
            var entry = Begin(key);
            var next = Requeue.WithBackoff;
            try
            {
                next = await work(key, stopping);
            }
            catch (ApiException error) when (error.LostRace)
            {
                LogLostRace(key);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                LogFailed(key, error.Message);
            }

            Finish(key, entry, next);
        }
    }

    private Entry Begin(ObjectKey key)
    {
        lock (entries)
        {
            var entry = entries[key];
            entry.Requested = false;
            entry.Running = true;
            return entry;
        }
    }

    private void Finish(ObjectKey key, Entry entry, Requeue next)
    {
        lock (entries)
        {
            entry.Running = false;
            entry.Failures = next.Failed ? entry.Failures + 1 : 0;
            if (entry.Requested)
            {
                ready.Writer.TryWrite(key);
            }
            else if ((next.Failed ? Backoff.After(entry.Failures, longestBackoff) : next.Delay) is { } delay)
            {
                entry.Timer = time.CreateTimer(_ => Add(key), null, delay, Timeout.InfiniteTimeSpan);
            }
            else
            {
                entries.Remove(key);
            }
        }
    }

    [LoggerMessage(LogLevel.Debug, "{Name} changed meanwhile; will retry")]
    private partial void LogLostRace(ObjectKey name);

    [LoggerMessage(LogLevel.Warning, "Cannot reconcile {Name}; will retry: {Cause}")]
    private partial void LogFailed(ObjectKey name, string cause);

    private sealed class Entry
    {
        public bool Requested { get; set; }

        public bool Running { get; set; }

        public int Failures { get; set; }

        public ITimer? Timer { get; set; }
    }
}
