using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Crossplane.Fn.Hosting;

internal static class FunctionTelemetry
{
    public const string Name = "Crossplane.Fn";

    private static readonly ActivitySource Spans = new(Name);

    private static readonly Histogram<double> Calls = new Meter(Name).CreateHistogram(
        "function_run_duration",
        unit: "s",
        description: "Calls of the function, by outcome: ok, fatal or error.",
        advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.0001, 0.00025, 0.001, 0.005, 0.025, 0.1, 1, 10] });

    public static Activity? StartCall() => Spans.StartActivity("RunFunction", ActivityKind.Server);

    public static void EndCall(Activity? span, string outcome, TimeSpan elapsed)
    {
        Calls.Record(elapsed.TotalSeconds, new KeyValuePair<string, object?>("outcome", outcome));
        span?.SetTag("outcome", outcome).SetStatus(outcome == "ok" ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
    }
}
