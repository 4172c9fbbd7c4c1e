using Crossplane.Fn.Operations;
using Crossplane.Fn.Tls;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Hosting;

/// <summary>Wires Kestrel, gRPC and the operator's endpoints around a function.</summary>
internal static class FunctionServer
{
    public static WebApplication Build(ServerOptions options, AsyncFunction function)
    {
        // Loading OpenSSL takes a while, and nothing else waits for it.
        var certificates = options.CertificateFolder is { } folder ? Task.Run(() => LoadedCertificates.In(folder)) : null;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, options, certificates));
        // Fewer hand-overs between threads. HTTP/2 still queues each call, so a slow function does not hold up the connection.
        builder.WebHost.UseSockets(sockets => sockets.UnsafePreferInlineScheduling = true);
        builder.Logging.AddJsonLines(options.Debug ? LogLevel.Debug : LogLevel.Information);
        builder.AddTelemetry(FunctionTelemetry.Name);
        builder.Services.AddStandardServices();

        var app = builder.Build();
        if (options.MetricsAddress is { } metrics)
        {
            // A branch that never rejoins, so the cleartext port cannot reach the function.
            app.MapWhen(http => http.Connection.LocalPort == metrics.Port, branch => branch.UseProbesAndMetrics());
        }

        var logger = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger<FunctionService>();
        var service = new FunctionService(function, options.MaxRequestBytes, TimeProvider.System, logger);
        var others = StandardServices.On(app);
        app.Run(http => FunctionService.IsFor(http.Request) ? service.ServeAsync(http) : others.Value(http));
        return app;
    }

    private static void Listen(KestrelServerOptions kestrel, ServerOptions options, Task<LoadedCertificates>? certificates)
    {
        kestrel.AddServerHeader = false;
        // The call enforces the limit, with a status that a client understands.
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Listen(options.Address, listen =>
        {
            listen.Protocols = HttpProtocols.Http2;
            if (certificates is not null)
            {
                var logger = kestrel.ApplicationServices.GetRequiredService<ILoggerFactory>().CreateLogger<MutualTls>();
                var tls = new MutualTls(certificates.GetAwaiter().GetResult(), TimeProvider.System, logger);
                listen.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(tls.NextHandshake()) });
            }
        });
        if (options.MetricsAddress is { } metrics)
        {
            kestrel.Listen(metrics, listen => listen.Protocols = HttpProtocols.Http1);
        }
    }
}
