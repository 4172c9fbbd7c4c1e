using System.Globalization;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Kubernetes;

public sealed class LeadershipLostException() : Exception("The leader's Lease could not be renewed.");

/// <summary>Lets one of several replicas work, by holding a Lease.</summary>
public sealed partial class LeaderElection(ApiClient api, ObjectKey key, string identity, TimeProvider time, ILogger log)
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan RenewDeadline = TimeSpan.FromSeconds(50);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ResignTimeout = TimeSpan.FromSeconds(5);

    private Lease? seen;
    private long seenAt;

    /// <summary>Waits for the Lease, then runs the work until it is told to stop or the Lease is lost.</summary>
    public async Task RunAsync(Func<CancellationToken, Task> work, CancellationToken stopping)
    {
        while (!await TryHoldAsync(stopping))
        {
            await Task.Delay(RetryPeriod, time, stopping);
        }

        LogLeading(identity);
        using var lost = new CancellationTokenSource(RenewDeadline, time);
        using var leading = CancellationTokenSource.CreateLinkedTokenSource(stopping, lost.Token);
        try
        {
            await Concurrently.RunAsync([work, cancel => RenewAsync(lost, cancel)], leading.Token);
        }
        catch (OperationCanceledException) when (lost.IsCancellationRequested)
        {
            throw new LeadershipLostException();
        }
        finally
        {
            await ResignAsync();
        }
    }

    private async Task RenewAsync(CancellationTokenSource lost, CancellationToken cancel)
    {
        while (true)
        {
            await Task.Delay(RetryPeriod, time, cancel);

            // Rivals count from the write, so a slow reply must not lengthen our term.
            var asked = time.GetTimestamp();
            if (await TryHoldAsync(cancel))
            {
                lost.CancelAfter(TimeSpan.FromTicks(Math.Max(0, (RenewDeadline - time.GetElapsedTime(asked)).Ticks)));
            }
            else if (seen?.Spec.HolderIdentity != identity)
            {
                await lost.CancelAsync();
            }
        }
    }

    private async Task<bool> TryHoldAsync(CancellationToken cancel)
    {
        try
        {
            var lease = await api.FindAsync(Lease.Kind, key, cancel);
            if (lease is not null && IsHeldByAnother(lease))
            {
                return false;
            }

            seen = lease is null
                ? await api.CreateAsync(Lease.Kind, new Lease(new(key.Name, key.Namespace), Held(null)), cancel)
                : await api.UpdateAsync(Lease.Kind, lease, lease with { Spec = Held(lease.Spec) }, cancel);
            return true;
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            LogFailed(key, error.Message);
            return false;
        }
    }

    // Clocks differ between nodes, so a Lease expires by how long we have seen it unchanged, not by the time in it.
    private bool IsHeldByAnother(Lease lease)
    {
        if (lease.Spec != seen?.Spec)
        {
            (seen, seenAt) = (lease, time.GetTimestamp());
        }

        return !string.IsNullOrEmpty(lease.Spec.HolderIdentity)
            && lease.Spec.HolderIdentity != identity
            && time.GetElapsedTime(seenAt) < TimeSpan.FromSeconds(lease.Spec.LeaseDurationSeconds);
    }

    private LeaseSpec Held(LeaseSpec? before)
    {
        var now = time.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);
        return before?.HolderIdentity == identity
            ? before with { RenewTime = now }
            : new LeaseSpec(identity, (int)Duration.TotalSeconds, now, now, before?.LeaseTransitions + 1 ?? 0);
    }

    /// <summary>Saves the next leader the wait for the Lease to expire.</summary>
    private async Task ResignAsync()
    {
        using var deadline = new CancellationTokenSource(ResignTimeout, time);
        try
        {
            if (await api.FindAsync(Lease.Kind, key, deadline.Token) is { } lease && lease.Spec.HolderIdentity == identity)
            {
                var vacant = lease with { Spec = lease.Spec with { HolderIdentity = null } };
                await api.UpdateAsync(Lease.Kind, lease, vacant, deadline.Token);
            }
        }
        catch (Exception error)
        {
            LogFailed(key, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "Leading as {Identity}")]
    private partial void LogLeading(string identity);

    [LoggerMessage(LogLevel.Warning, "Cannot update the Lease {Lease}: {Cause}")]
    private partial void LogFailed(ObjectKey lease, string cause);
}
