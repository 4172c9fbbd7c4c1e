using Crossplane.Fn.Protocol;
using Grpc.Health.V1;
using Grpc.HealthCheck;
using Grpc.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Crossplane.Fn.Hosting;

/// <summary>gRPC's health and reflection services, and its answer to any call that is not known.</summary>
internal static class StandardServices
{
    public static void AddStandardServices(this IServiceCollection services)
    {
        services.AddGrpc();
        services.AddSingleton(_ => ServingHealth());
        services.AddSingleton(_ => new ReflectionServiceImpl(RunFunctionReflection.Descriptor.Services[0], Health.Descriptor));
        services.AddSingleton(_ => new ReflectionV1ServiceImpl(RunFunctionReflection.Descriptor.Services[0], Health.Descriptor));
    }

    /// <summary>Crossplane calls none of them, so they are set up only when somebody does.</summary>
    public static Lazy<RequestDelegate> On(IApplicationBuilder app) => new(() => app.New()
        .UseRouting()
        .UseEndpoints(endpoints =>
        {
            endpoints.MapGrpcService<HealthServiceImpl>();
            endpoints.MapGrpcService<ReflectionServiceImpl>();
            endpoints.MapGrpcService<ReflectionV1ServiceImpl>();
        })
        .Build());

    private static HealthServiceImpl ServingHealth()
    {
        var health = new HealthServiceImpl();
        health.SetStatus("", HealthCheckResponse.Types.ServingStatus.Serving);
        health.SetStatus(FunctionService.Name, HealthCheckResponse.Types.ServingStatus.Serving);
        return health;
    }
}
