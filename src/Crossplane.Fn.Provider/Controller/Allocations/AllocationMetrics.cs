using System.Diagnostics.Metrics;
using Crossplane.Fn.Kubernetes;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>The metrics of one kind, under the names that Crossplane's dashboards query.</summary>
internal sealed class AllocationMetrics(Meter meter, ObjectCache<PoolAllocation> cache, TimeProvider time)
{
    private const string Prefix = "crossplane_managed_resource_";

    private static readonly InstrumentAdvice<double> Buckets = new()
    {
        HistogramBucketBoundaries = [0.1, 0.5, 1, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600],
    };

    private readonly KeyValuePair<string, object?> kind = new("gvk", $"{cache.Kind.ApiVersion}, Kind={cache.Kind.Kind}");
    private readonly Counter<long> reconciles = meter.CreateCounter<long>("controller_runtime_reconcile");
    private readonly Histogram<double> untilReconciled = Seconds(meter, "first_time_to_reconcile");
    private readonly Histogram<double> untilReady = Seconds(meter, "first_time_to_readiness");
    private readonly Histogram<double> untilDeleted = Seconds(meter, "deletion");

    /// <summary>Only the leader calls this, so that a sum over replicas counts each resource once.</summary>
    public void StartCounting()
    {
        Count("exists", _ => true);
        Count("ready", status => (status?.Conditions).IsTrue(StatusCondition.Ready));
        Count("synced", status => (status?.Conditions).IsTrue(StatusCondition.Synced));
    }

    public void RecordReconcile(bool failed) => reconciles.Add(
        1, new("controller", $"managed/{cache.Kind.ToString().ToLowerInvariant()}"), new("result", failed ? "error" : "success"));

    public void RecordProgress(ObjectMeta resource, AllocationStatus before, AllocationStatus after)
    {
        if (before.Conditions is null)
        {
            Record(untilReconciled, resource.CreationTimestamp);
        }

        var wasNeverReady = before.Conditions.Find(StatusCondition.Ready) is null or { Reason: "Creating" };
        if (wasNeverReady && after.Conditions.IsTrue(StatusCondition.Ready))
        {
            Record(untilReady, resource.CreationTimestamp);
        }
    }

    public void RecordDeletion(ObjectMeta resource) => Record(untilDeleted, resource.DeletionTimestamp);

    private static Histogram<double> Seconds(Meter meter, string name) =>
        meter.CreateHistogram($"{Prefix}{name}_seconds", advice: Buckets);

    private void Record(Histogram<double> histogram, DateTimeOffset? since) =>
        histogram.Record(Math.Max(0, (time.GetUtcNow() - since)?.TotalSeconds ?? 0), kind);

    private void Count(string name, Func<AllocationStatus?, bool> counts) =>
        meter.CreateObservableGauge(
            Prefix + name, () => new Measurement<int>(cache.All.Count(item => counts(item.Status)), kind));
}
