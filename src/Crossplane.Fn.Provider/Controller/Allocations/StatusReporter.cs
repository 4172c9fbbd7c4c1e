using Crossplane.Fn.Provider.Controller.Kubernetes;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>Turns a finding into status, events and metrics. One that repeats the last causes no write.</summary>
internal sealed class StatusReporter(
    ObjectCache<PoolAllocation> cache, EventRecorder events, AllocationMetrics metrics, TimeProvider time)
{
    public async Task ReportAsync(PoolAllocation resource, Finding finding, CancellationToken cancel)
    {
        var before = resource.Status ?? new AllocationStatus(null, null, null, null);
        var after = Describe(resource.Metadata, before, finding);
        await cache.UpdateAsync(resource, resource with { Status = after }, cancel);
        metrics.RecordProgress(resource.Metadata, before, after);

        var isNews = before.Conditions.Find(StatusCondition.Synced)?.Message != finding.Synced.Message;
        if (isNews && finding.Failure is { } failure)
        {
            await events.WarningAsync(cache.Kind, resource, failure.Reason, failure.Message, cancel);
        }
        else if (isNews && finding == Finding.Paused)
        {
            await events.NormalAsync(cache.Kind, resource, Reasons.Paused, finding.Synced.Message!, cancel);
        }

        if (after.LastHandledReconcileAt != before.LastHandledReconcileAt)
        {
            await events.NormalAsync(cache.Kind, resource, Reasons.RequestHandled, "Reconciled on request.", cancel);
        }
    }

    private AllocationStatus Describe(ObjectMeta metadata, AllocationStatus before, Finding finding)
    {
        var conditions = before.Conditions.With(finding.Synced, metadata.Generation, time);
        var requested = finding == Finding.Paused ? null : metadata.Annotations?.ReconcileRequestedAt;
        return new AllocationStatus(
            finding.Ready is null ? before.AtProvider : finding.AtProvider,
            finding.Ready is null ? conditions : conditions.With(finding.Ready, metadata.Generation, time),
            finding.Ready is null ? before.ObservedGeneration : metadata.Generation,
            requested ?? before.LastHandledReconcileAt);
    }
}
