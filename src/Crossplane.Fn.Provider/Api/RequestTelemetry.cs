using System.Diagnostics;
using System.Diagnostics.Metrics;
using Crossplane.Fn.Allocator.Telemetry;
using Crossplane.Fn.Provider.Telemetry;

namespace Crossplane.Fn.Provider.Api;

/// <summary>Times and traces calls, but not probes, by their route's pattern: no caller's text becomes a label.</summary>
internal static class RequestTelemetry
{
    private static readonly Histogram<double> Durations = new Meter(PoolMetrics.MeterName).CreateHistogram(
        "pool.api.request.duration",
        unit: "s",
        description: "Requests to the pool API, by route and status.",
        advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10] });

    public static async Task ObserveAsync(HttpContext http, RequestDelegate next)
    {
        if (http.GetEndpoint() is not RouteEndpoint { RoutePattern.RawText: { } route }
            || !route.StartsWith("/api/", StringComparison.Ordinal))
        {
            await next(http);
            return;
        }

        var headers = http.Request.Headers;
        ActivityContext.TryParse(headers.TraceParent, headers.TraceState, isRemote: true, out var caller);
        using var span = ProviderSpans.Request(http.Request.Method, route, caller);
        var start = Stopwatch.GetTimestamp();
        var status = StatusCodes.Status500InternalServerError;
        try
        {
            await next(http);
            status = http.Response.StatusCode;
        }
        finally
        {
            Durations.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, new("route", route), new("status", status));
            span?.SetTag("http.response.status_code", status)
                .SetStatus(status >= 500 ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
        }
    }
}
