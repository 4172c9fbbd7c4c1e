using System.Diagnostics;
using Crossplane.Fn.Allocator.Telemetry;

namespace Crossplane.Fn.Provider.Telemetry;

/// <summary>The spans of requests and reconciles. None takes a URL or an error's text.</summary>
internal static class ProviderSpans
{
    private static readonly ActivitySource Source = new(PoolMetrics.MeterName);

    public static Activity? Request(string method, string route, ActivityContext caller) =>
        Source.StartActivity($"{method} {route}", ActivityKind.Server, caller);

    public static Activity? Reconcile(string resource) => Source.StartActivity("Reconcile")?.SetTag("resource", resource);
}
