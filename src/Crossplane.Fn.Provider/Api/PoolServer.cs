using System.Net.Sockets;
using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Telemetry;
using Crossplane.Fn.Operations;

namespace Crossplane.Fn.Provider.Api;

/// <summary>The pool API on Kestrel, with the DNS workers and the sweep behind it.</summary>
internal sealed partial class PoolServer : IAsyncDisposable
{
    private readonly ApiSettings settings;
    private readonly WebApplication app;
    private readonly PoolService pools;

    /// <exception cref="SettingsException">A variable is missing or wrong.</exception>
    public PoolServer(IReadOnlyDictionary<string, string> variables)
    {
        var poolSettings = PoolSettings.Parse(variables);
        settings = new ApiSettings(new Variables(variables));

        var builder = WebApplication.CreateEmptyBuilder(new());

        // The host would speak of shutting down even when it could not listen.
        builder.Logging.AddJsonLines(settings.LogLevel).AddFilter("Microsoft.Hosting.Lifetime", LogLevel.Warning);
        builder.AddTelemetry(PoolMetrics.MeterName);
        builder.Services.AddRoutingCore();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = Responder.LargestBody;
            if (settings.Address is null)
            {
                kestrel.ListenAnyIP(settings.Port);
            }
            else
            {
                kestrel.Listen(settings.Address, settings.Port);
            }
        });
        app = builder.Build();
        app.UseMetrics().Use(RequestTelemetry.ObserveAsync);
        pools = new PoolService(poolSettings, app.Services.GetRequiredService<ILoggerFactory>(), TimeProvider.System);
        new PoolRoutes(pools, settings, app.Logger).MapTo(app);
    }

    public async Task StartAsync()
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw new SettingsException(
                $"Cannot listen on port {settings.Port}: {e.GetBaseException().Message}. Check PORT and PDM_BIND_ADDRESS.");
        }

        pools.Start();
        var url = app.Urls.First();
        LogServing(app.Logger, url);
        if (settings.IsLocalOnly)
        {
            LogLocalOnly(app.Logger);
        }
    }

    public Task WaitForShutdownAsync(CancellationToken ct) => app.WaitForShutdownAsync(ct);

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await pools.DisposeAsync();
        await app.DisposeAsync();
    }

    [LoggerMessage(LogLevel.Information, "Serving the pool API on {Url}.")]
    private static partial void LogServing(ILogger logger, string url);

    [LoggerMessage(LogLevel.Warning, "Only loopback is served. To serve others, set PDM_API_TOKEN or PDM_ALLOW_ANONYMOUS=true.")]
    private static partial void LogLocalOnly(ILogger logger);
}
