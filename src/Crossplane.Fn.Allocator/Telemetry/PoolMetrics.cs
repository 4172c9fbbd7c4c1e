using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace Crossplane.Fn.Allocator.Telemetry;

public sealed class PoolMetrics : IDisposable
{
    public const string MeterName = "Crossplane.Fn.Provider";

    private readonly Meter meter = new(MeterName);
    private readonly Counter<long> calls;
    private readonly Counter<long> stalls;
    private readonly ConcurrentDictionary<string, int> room = new();
    private readonly ConcurrentDictionary<string, double> oldestPending = new();

    internal PoolMetrics()
    {
        calls = meter.CreateCounter<long>("pool.dns.calls", "{call}", "Calls to the DNS host, by outcome.");
        stalls = meter.CreateCounter<long>(
            "pool.zone.lock.stalls", "{stall}", "Times that the holder of the zone's lock stalled.");
        meter.CreateObservableGauge("pool.zone.room", () => ByPool(room), "{name}", "How many more names fit in the zone.");
        meter.CreateObservableGauge(
            "pool.dns.oldest_pending", () => ByPool(oldestPending), "s", "Age of the oldest change that DNS does not show yet.");
    }

    internal void CountCall(string host, string pool, string operation, string outcome) =>
        calls.Add(1, new("host", host), new("pool", pool), new("operation", operation), new("outcome", outcome));

    internal void CountStalls(string pool, int count) => stalls.Add(count, new KeyValuePair<string, object?>("pool", pool));

    internal void Observe(string pool, int? roomLeft, TimeSpan pendingFor)
    {
        // A counter that first appears at 1 has not risen, as alerts see it.
        CountStalls(pool, 0);
        oldestPending[pool] = pendingFor.TotalSeconds;
        if (roomLeft is { } names)
        {
            room[pool] = names;
        }
    }

    public void Dispose() => meter.Dispose();

    private static IEnumerable<Measurement<T>> ByPool<T>(ConcurrentDictionary<string, T> values)
        where T : struct =>
        values.Select(entry => new Measurement<T>(entry.Value, new KeyValuePair<string, object?>("pool", entry.Key)));
}
