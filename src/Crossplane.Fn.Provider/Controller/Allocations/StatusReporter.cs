using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Context;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>Turns a result into status, events and metrics. One that repeats the last causes no write.</summary>
internal sealed class StatusReporter(
    ObjectCache<PoolAllocation> cache, EventRecorder events, AllocationMetrics metrics, TimeProvider time)
{
    public async Task ReportAsync(PoolAllocation resource, ReconcileResult result, CancellationToken cancel)
    {
        var before = resource.Status ?? new AllocationStatus(null, null, null, null);
        var after = Describe(resource.Metadata, before, result);
        await cache.UpdateAsync(resource, resource with { Status = after }, cancel);
        metrics.RecordProgress(resource.Metadata, before, after);

        var isNews = before.Conditions.Find(StatusCondition.Synced)?.Message != result.Synced.Message;
        if (isNews && result.Failure is { } failure)
        {
            await events.WarningAsync(cache.Kind, resource, failure.Reason, failure.Message, cancel);
        }
        else if (isNews && result == ReconcileResult.Paused)
        {
            await events.NormalAsync(cache.Kind, resource, Reasons.Paused, result.Synced.Message!, cancel);
        }

        if (after.LastHandledReconcileAt != before.LastHandledReconcileAt)
        {
            await events.NormalAsync(cache.Kind, resource, Reasons.RequestHandled, "Reconciled on request.", cancel);
        }
    }

    private AllocationStatus Describe(ObjectMeta metadata, AllocationStatus before, ReconcileResult result)
    {
        var conditions = before.Conditions.With(result.Synced, metadata.Generation, time);
        var requested = result == ReconcileResult.Paused ? null : metadata.Annotations?.ReconcileRequestedAt;
        return new AllocationStatus(
            result.Ready is null ? before.AtProvider : result.AtProvider,
            result.Ready is null ? conditions : conditions.With(result.Ready, metadata.Generation, time),
            result.Ready is null ? before.ObservedGeneration : metadata.Generation,
            requested ?? before.LastHandledReconcileAt);
    }
}
