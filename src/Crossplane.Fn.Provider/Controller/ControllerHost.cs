using System.Diagnostics.Metrics;
using System.Net.Sockets;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Telemetry;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Provider.Controller.Allocations;
using Crossplane.Fn.Provider.Controller.Context;

namespace Crossplane.Fn.Provider.Controller;

/// <summary>The controller's process: its probes and metrics, its leader election, and how it ends.</summary>
internal static class ControllerHost
{
    private const string LeaseName = "crossplane-leader-election-provider-dynadot";

    public static async Task<int> RunAsync(ControllerOptions options, CancellationToken cancel)
    {
        try
        {
            using var api = new ApiClient(ClusterAccess.Find(), userAgent: "provider-dynadot");
            await ServeAsync(api, options, cancel);
            return ExitStatus.Fine;
        }
        catch (Exception error) when (error is SettingsException or LeadershipLostException)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return error is SettingsException ? ExitStatus.WrongUsage : ExitStatus.Failure;
        }
    }

    private static async Task ServeAsync(ApiClient api, ControllerOptions options, CancellationToken terminated)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(options.MetricsAddress));
        builder.Logging.AddJsonLines(options.LogLevel);
        builder.AddTelemetry(PoolMetrics.MeterName);
        await using var app = builder.Build();

        using var meter = new Meter(PoolMetrics.MeterName);
        var logs = app.Services.GetRequiredService<ILoggerFactory>();
        var context = new ControllerContext(api, options, meter, TimeProvider.System, logs);
        var names = new NameIndex();
        ApiGroupController[] groups = [new(ApiGroup.ClusterScoped, names, context), new(ApiGroup.Namespaced, names, context)];
        app.UseMetrics().Run(http => AnswerProbeAsync(http, isReady: groups.Any(group => group.HasListed)));
        await StartAsync(app, options);

        await using var signal = terminated.Register(app.Lifetime.StopApplication);
        var stopping = app.Lifetime.ApplicationStopping;
        try
        {
            await Concurrently.RunAsync(
                [cancel => WatchAsync(groups, cancel), cancel => LeadAsync(groups, context, cancel)], stopping);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            await app.StopAsync(CancellationToken.None);
        }
    }

    private static Task WatchAsync(ApiGroupController[] groups, CancellationToken stopping) =>
        Concurrently.RunAsync(groups.Select(Func<CancellationToken, Task> (group) => group.WatchAsync), stopping);

    private static Task LeadAsync(ApiGroupController[] groups, ControllerContext context, CancellationToken stopping)
    {
        Task WorkAsync(CancellationToken cancel) =>
            Concurrently.RunAsync(groups.Select(Func<CancellationToken, Task> (group) => group.WorkAsync), cancel);

        var election = new LeaderElection(
            context.Api,
            new ObjectKey(context.Options.Namespace, LeaseName),
            $"{Environment.MachineName}_{Guid.NewGuid()}",
            context.Time,
            context.Logs.CreateLogger<LeaderElection>());
        return context.Options.ElectsLeader ? election.RunAsync(WorkAsync, stopping) : WorkAsync(stopping);
    }

    private static async Task StartAsync(WebApplication app, ControllerOptions options)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            var cause = error.GetBaseException().Message;
            throw new SettingsException($"Cannot listen on {options.MetricsAddress}: {cause}. Change --metrics-bind-address.");
        }
    }

    private static Task AnswerProbeAsync(HttpContext http, bool isReady)
    {
        (http.Response.StatusCode, var text) = http.Request.Path.Value switch
        {
            "/readyz" when !isReady => (StatusCodes.Status503ServiceUnavailable, "waiting for the API server, CRDs or RBAC\n"),
            "/healthz" or "/readyz" => (StatusCodes.Status200OK, "ok\n"),
            _ => (StatusCodes.Status404NotFound, "not found\n"),
        };
        return http.Response.WriteAsync(text);
    }
}
