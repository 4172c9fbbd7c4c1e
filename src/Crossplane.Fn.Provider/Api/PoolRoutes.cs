using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Provider.Api;

/// <summary>The HTTP face of <see cref="PoolOperations"/>.</summary>
internal sealed class PoolRoutes(PoolService pools, ApiSettings settings, ILogger logger)
{
    // Less than the deadline of a request.
    private static readonly TimeSpan DnsPatience = TimeSpan.FromSeconds(8);

    // Not a 404, which a caller takes to mean that there was nothing to do.
    private static readonly Reply NoRegistrar = Reply.Error(
        501,
        "not-implemented",
        "This service manages pools, and does not call registrars. Send /api/v1/registrar/ to OpenOva's pool-domain-manager.");

    private readonly PoolOperations operations = new(pools, DnsPatience);
    private readonly Responder responder = new(settings, logger);

    public void MapTo(WebApplication app)
    {
        app.MapGet("/healthz", responder.Open(HealthAsync));
        app.MapGet("/readyz", responder.Open(HealthAsync));
        app.MapGet("/livez", responder.Open(Always(Health(200, "ok"))));
        app.MapGet("/openapi.json", SendOpenApiAsync);

        var reserved = new ReservedBody([.. pools.Settings.ReservedNames], [.. Subdomain.ProtocolNames]);
        var releases = new FqdnReleases(pools, operations, settings.ForceReleaseGrace, TimeProvider.System);
        var api = app.MapGroup("/api/v1");
        api.MapGet("/reserved", responder.Guarded(Always(new Reply(200, reserved))));
        api.MapPost("/release", responder.Guarded(releases.ReleaseAsync));
        api.MapPost("/force-release", responder.Guarded(releases.ForceAsync));
        api.Map("/registrar/{**rest}", responder.Guarded(Always(NoRegistrar)));

        var pool = api.MapGroup("/pool/{domain}");
        pool.MapGet("/check", responder.Guarded((request, ct) => operations.CheckAsync(NameIn(request, null), ct)));
        pool.MapGet("/list", responder.Guarded((request, ct) => operations.ListAsync(NameIn(request, null).Pool, ct)));
        pool.MapPost("/reserve", responder.Guarded(ReserveAsync));
        pool.MapPost("/commit", responder.Guarded(CommitAsync));
        pool.MapDelete("/release", responder.Guarded(ReleaseAsync));
    }

    private static Handler Always(Reply reply) => (_, _) => Task.FromResult(reply);

    private static PoolName NameIn(HttpRequest request, string? subdomain) => new(
        (string)request.RouteValues["domain"]!,
        string.IsNullOrWhiteSpace(subdomain) ? request.Query["sub"].FirstOrDefault() : subdomain);

    private static async Task SendOpenApiAsync(HttpContext context)
    {
        await using var document = typeof(PoolRoutes).Assembly.GetManifestResourceStream("openapi.json")!;
        context.Response.ContentType = "application/json";
        await document.CopyToAsync(context.Response.Body);
    }

    private async Task<Reply> ReserveAsync(HttpRequest request, CancellationToken ct)
    {
        var body = await request.ReadAsync(ApiJson.Default.ReserveRequest, ct);
        var createdBy = string.IsNullOrWhiteSpace(body.CreatedBy) ? "catalyst-api" : body.CreatedBy.Trim();
        return await operations.ReserveAsync(NameIn(request, body.Subdomain), createdBy, request.Actor(), ct);
    }

    private async Task<Reply> CommitAsync(HttpRequest request, CancellationToken ct)
    {
        var body = await request.ReadAsync(ApiJson.Default.CommitRequest, ct);
        var addresses = Addresses.Of(body.LoadBalancerIP, body.LoadBalancerIPv6, body.ConsoleLoadBalancerIP);
        var commitment = new Commitment(request.TokenWith(body.ReservationToken), addresses, body.SovereignFQDN?.Trim());
        return await operations.CommitAsync(NameIn(request, body.Subdomain), commitment, request.Actor(), ct);
    }

    private async Task<Reply> ReleaseAsync(HttpRequest request, CancellationToken ct)
    {
        var body = await request.HasBodyAsync(ct) ? await request.ReadAsync(ApiJson.Default.ReleaseRequest, ct) : null;
        var release = new Release { Token = request.TokenWith(body?.ReservationToken) };
        return await operations.ReleaseAsync(NameIn(request, body?.Subdomain), release, request.Actor(), ct);
    }

    private async Task<Reply> HealthAsync(HttpRequest request, CancellationToken ct)
    {
        try
        {
            await pools.PingAsync(ct);
            return Health(200, "ok");
        }
        catch (Exception e) when (StoreFailure.Is(e))
        {
            responder.LogStoreFailure(e);
            return Health(503, "unhealthy");
        }
    }

    private Reply Health(int status, string state) => new(status, new HealthBody(state, [.. pools.Settings.Pools]));
}
