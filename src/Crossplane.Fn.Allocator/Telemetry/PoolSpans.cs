using System.Diagnostics;

namespace Crossplane.Fn.Allocator.Telemetry;

/// <summary>The spans of the DNS routine. None takes a URL or an error's text: Dynadot's legacy URLs hold the key.</summary>
public static class PoolSpans
{
    private static readonly ActivitySource Source = new(PoolMetrics.MeterName);

    internal static Activity? Converge(string pool, bool isSweep) =>
        Source.StartActivity("Converge")?.SetTag("pool", pool).SetTag("sweep", isSweep);

    internal static Activity? DnsCall(string host, string pool, string operation) =>
        Source.StartActivity($"DNS {operation}", ActivityKind.Client)?.SetTag("host", host).SetTag("pool", pool);

    /// <param name="span">Null while traces are off.</param>
    /// <param name="failure">A fixed word for what went wrong; null for success.</param>
    public static void SetOutcome(this Activity? span, string? failure) => span
        ?.SetTag("outcome", failure ?? "Success")
        .SetStatus(failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
}
