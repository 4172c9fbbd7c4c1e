using Crossplane.Fn.Operations;
using Crossplane.Fn.Protocol;
using Crossplane.Fn.Tls;
using Grpc.AspNetCore.Server.Model;
using Grpc.Health.V1;
using Grpc.HealthCheck;
using Grpc.Reflection;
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
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, options));
        // Fewer hand-overs between threads. HTTP/2 still queues each call, so a slow function does not hold up the connection.
        builder.WebHost.UseSockets(sockets => sockets.UnsafePreferInlineScheduling = true);
        builder.Logging.AddJsonLines(options.Debug ? LogLevel.Debug : LogLevel.Information);
        builder.AddTelemetry(FunctionTelemetry.Name);
        builder.Services.AddSingleton(TimeProvider.System);
        AddGrpcServices(builder.Services, options, function);

        var app = builder.Build();
        if (options.MetricsAddress is { } metrics)
        {
            // A branch that never rejoins, so the cleartext port cannot reach the function.
            app.MapWhen(http => http.Connection.LocalPort == metrics.Port, branch => branch.UseProbesAndMetrics());
        }

        app.UseRouting();
        app.MapGrpcService<FunctionService>();
        app.MapGrpcService<HealthServiceImpl>();
        app.MapGrpcService<ReflectionServiceImpl>();
        app.MapGrpcService<ReflectionV1ServiceImpl>();
        return app;
    }

    private static void AddGrpcServices(IServiceCollection services, ServerOptions options, AsyncFunction function)
    {
        services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = options.MaxRequestBytes);
        services.AddSingleton(function);
        services.AddSingleton<FunctionService>();
        services.AddSingleton<IServiceMethodProvider<FunctionService>, FunctionService.Binder>();
        services.AddSingleton(_ => ServingHealth());
        services.AddSingleton(_ => new ReflectionServiceImpl(RunFunctionReflection.Descriptor.Services[0], Health.Descriptor));
        services.AddSingleton(_ => new ReflectionV1ServiceImpl(RunFunctionReflection.Descriptor.Services[0], Health.Descriptor));
    }

    private static HealthServiceImpl ServingHealth()
    {
        var health = new HealthServiceImpl();
        health.SetStatus("", HealthCheckResponse.Types.ServingStatus.Serving);
        health.SetStatus(FunctionService.Name, HealthCheckResponse.Types.ServingStatus.Serving);
        return health;
    }

    private static void Listen(KestrelServerOptions kestrel, ServerOptions options)
    {
        kestrel.AddServerHeader = false;
        // gRPC enforces the limit, with a status that a client understands.
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Listen(options.Address, listen =>
        {
            listen.Protocols = HttpProtocols.Http2;
            if (options.CertificateFolder is { } folder)
            {
                var tls = ActivatorUtilities.CreateInstance<MutualTls>(kestrel.ApplicationServices, folder);
                listen.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(tls.NextHandshake()) });
            }
        });
        if (options.MetricsAddress is { } metrics)
        {
            kestrel.Listen(metrics, listen => listen.Protocols = HttpProtocols.Http1);
        }
    }
}
