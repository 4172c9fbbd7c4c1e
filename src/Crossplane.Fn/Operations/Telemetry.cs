using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Crossplane.Fn.Operations;

/// <summary>Prometheus metrics and OpenTelemetry traces, the same in every server.</summary>
public static class Telemetry
{
    /// <summary>Whether an OTLP endpoint is configured.</summary>
    public static bool ExportsTraces => IsSet("OTEL_EXPORTER_OTLP_ENDPOINT") || IsSet("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT");

    /// <summary>
    /// Collects the Meter and the ActivitySource called <paramref name="name"/>, and no others: the spans of HTTP and
    /// database clients would carry URLs and statements. Traces are off unless an OTLP endpoint is configured.
    /// </summary>
    public static void AddTelemetry(this IHostApplicationBuilder builder, string name)
    {
        builder.Configuration.AddInMemoryCollection(OpenTelemetryVariables());
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource
                .AddService(AppDomain.CurrentDomain.FriendlyName)
                .AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(name)
                .AddPrometheusExporter(scrape => scrape.ScrapeResponseCacheDurationMilliseconds = 0));
        if (ExportsTraces)
        {
            telemetry.WithTracing(tracing => tracing.AddSource(name).AddOtlpExporter());
        }
    }

    /// <summary>Answers <c>/metrics</c>.</summary>
    public static IApplicationBuilder UseMetrics(this IApplicationBuilder app) =>
        app.UseOpenTelemetryPrometheusScrapingEndpoint();

    /// <summary>For a server that is ready as soon as it listens. Any other path is not found.</summary>
    internal static void UseProbesAndMetrics(this IApplicationBuilder app) => app.UseMetrics().Run(http =>
    {
        var isProbe = http.Request.Path.Value is "/healthz" or "/readyz";
        http.Response.StatusCode = isProbe ? StatusCodes.Status200OK : StatusCodes.Status404NotFound;
        return http.Response.WriteAsync(isProbe ? "ok\n" : "not found\n");
    });

    // The exporters read these through the host's configuration, which takes no other variable.
    private static IEnumerable<KeyValuePair<string, string?>> OpenTelemetryVariables() =>
        Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(variable => variable.StartsWith("OTEL_", StringComparison.Ordinal))
            .Select(variable => KeyValuePair.Create(variable, Environment.GetEnvironmentVariable(variable)));

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
