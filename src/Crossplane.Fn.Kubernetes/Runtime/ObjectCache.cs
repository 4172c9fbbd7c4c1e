using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Kubernetes;

/// <summary>Every object of one kind, kept current by listing and then watching.</summary>
public sealed partial class ObjectCache<T>(ApiClient api, ResourceKind<T> kind, TimeProvider time, ILogger log)
    where T : class, IKubeObject
{
    /// <summary>The server ends a healthy watch after this long, so one that lasts longer has a dead socket.</summary>
    private static readonly TimeSpan WatchDuration = TimeSpan.FromSeconds(120);
    private static readonly TimeSpan WatchGrace = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestRetryDelay = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<ObjectKey, T> objects = new();
    private readonly TaskCompletionSource listed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock changing = new();
    private string? resumeFrom;
    private int failures;

    /// <summary>Raised with the object before and after; null stands for one that did not or does not exist.</summary>
    public event Action<T?, T?>? Changed;

    public ResourceKind<T> Kind => kind;

    /// <summary>Completes once the first list is in.</summary>
    public Task Listed => listed.Task;

    public IEnumerable<T> All => objects.Select(entry => entry.Value);

    public T? Find(ObjectKey key) => objects.GetValueOrDefault(key);

    /// <summary>Writes a change, and remembers the reply so that the next reader need not wait for the watch.</summary>
    public async Task<T> UpdateAsync(T before, T after, CancellationToken cancel)
    {
        var written = await api.UpdateAsync(kind, before, after, cancel);
        lock (changing)
        {
            if (ReferenceEquals(Find(before.Metadata.Key), before))
            {
                objects[before.Metadata.Key] = written;
            }
        }

        return written;
    }

    /// <summary>For a step that must not be taken on a stale copy.</summary>
    public async Task ConfirmCurrentAsync(T item, CancellationToken cancel)
    {
        var live = await api.FindAsync(kind, item.Metadata.Key, cancel);
        if (live?.Metadata.ResourceVersion != item.Metadata.ResourceVersion)
        {
            throw new ApiException(HttpStatusCode.Conflict, $"{item.Metadata.Key} has changed.");
        }
    }

    /// <summary>Never gives up: the CRD and the right to read it may both arrive after the controller starts.</summary>
    public async Task RunAsync(TimeSpan relistInterval, CancellationToken stopping)
    {
        var listedAt = time.GetTimestamp();
        while (true)
        {
            try
            {
                if (resumeFrom is null || time.GetElapsedTime(listedAt) >= relistInterval)
                {
                    resumeFrom = await ListAsync(stopping);
                    listedAt = time.GetTimestamp();
                }

                await WatchAsync(resumeFrom, stopping);
            }
            catch (ApiException error) when (error.Status == HttpStatusCode.Gone)
            {
                LogExpired(kind);
                resumeFrom = null;
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                LogRetrying(kind, error.GetBaseException().Message);
            }

            await Task.Delay(Backoff.After(++failures, LongestRetryDelay), time, stopping);
        }
    }

    private async Task<string> ListAsync(CancellationToken cancel)
    {
        var vanished = objects.Keys.ToHashSet();
        ListPage? page = null;
        do
        {
            page = await api.ListAsync(kind, page?.Metadata.Continue, cancel);
            foreach (var item in page.Items.Select(json => json.Deserialize(kind.Json)!))
            {
                vanished.Remove(item.Metadata.Key);
                Set(item.Metadata.Key, item);
            }
        }
        while (!string.IsNullOrEmpty(page.Metadata.Continue));

        foreach (var key in vanished)
        {
            Set(key, null);
        }

        listed.TrySetResult();
        return page.Metadata.ResourceVersion;
    }

    private async Task WatchAsync(string resourceVersion, CancellationToken stopping)
    {
        using var silence = new CancellationTokenSource(WatchDuration + WatchGrace, time);
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(stopping, silence.Token);
        try
        {
            await foreach (var change in api.WatchAsync(kind, resourceVersion, WatchDuration, cancel.Token))
            {
                failures = 0;
                resumeFrom = Apply(change);
            }
        }
        catch (OperationCanceledException) when (silence.IsCancellationRequested)
        {
            throw new TimeoutException("The watch went silent.");
        }
    }

    private string? Apply(WatchEvent change)
    {
        if (change.Type == "BOOKMARK")
        {
            return change.Object.Deserialize(KubernetesJson.Default.Bookmark)!.Metadata.ResourceVersion;
        }

        var item = change.Object.Deserialize(kind.Json)!;
        lock (changing)
        {
            if (change.Type == "DELETED")
            {
                Set(item.Metadata.Key, null);
            }
            else if (!IsOlderThanCached(item))
            {
                Set(item.Metadata.Key, item);
            }
        }

        return item.Metadata.ResourceVersion;
    }

    // The watch can lag behind the replies to our own writes.
    private bool IsOlderThanCached(T item) =>
        ulong.TryParse(item.Metadata.ResourceVersion, out var version)
        && ulong.TryParse(Find(item.Metadata.Key)?.Metadata.ResourceVersion, out var cached)
        && version < cached;

    private void Set(ObjectKey key, T? item)
    {
        lock (changing)
        {
            var before = Find(key);
            if (item is not null)
            {
                objects[key] = item;
            }
            else if (!objects.TryRemove(key, out _))
            {
                return;
            }

            Changed?.Invoke(before, item);
        }
    }

    [LoggerMessage(LogLevel.Debug, "The watch of {Kind} has expired; listing again")]
    private partial void LogExpired(object kind);

    [LoggerMessage(LogLevel.Warning, "Cannot read {Kind}; will retry: {Cause}")]
    private partial void LogRetrying(object kind, string cause);
}
