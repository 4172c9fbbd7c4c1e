using System.Diagnostics;

namespace Crossplane.Fn.Provider;

/// <summary>Every span of the provider. None takes a URL or an error's text: Dynadot's legacy URLs hold the key.</summary>
internal static class Spans
{
    private static readonly ActivitySource Source = new(PoolMetrics.MeterName);

    public static Activity? Request(string method, string route, ActivityContext caller) =>
        Source.StartActivity($"{method} {route}", ActivityKind.Server, caller);

    public static Activity? Reconcile(string resource) => Source.StartActivity("Reconcile")?.SetTag("resource", resource);

    public static Activity? Converge(string pool, bool isSweep) =>
        Source.StartActivity("Converge")?.SetTag("pool", pool).SetTag("sweep", isSweep);

    public static Activity? DnsCall(string host, string pool, string operation) =>
        Source.StartActivity($"DNS {operation}", ActivityKind.Client)?.SetTag("host", host).SetTag("pool", pool);

    /// <param name="span">Null while traces are off.</param>
    /// <param name="failure">A fixed word for what went wrong; null for success.</param>
    public static void SetOutcome(this Activity? span, string? failure) => span
        ?.SetTag("outcome", failure ?? "Success")
        .SetStatus(failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
}
