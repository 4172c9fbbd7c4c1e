using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Provider.Api;

/// <summary>The HTTP face of <see cref="PoolOperations"/>.</summary>
internal sealed partial class PoolRoutes(PoolService pools, ApiSettings settings, ILogger logger)
{
    public const int LargestBody = 16 * 1024;

    // The main caller gives up after 15 s, and is promised an answer in 10.
    private static readonly TimeSpan DnsPatience = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(9.5);

    private readonly PoolOperations operations = new(pools, DnsPatience);

    private delegate Task<Reply> Handler(HttpRequest request, CancellationToken ct);

    public void MapTo(WebApplication app)
    {
        app.MapGet("/healthz", Open(HealthAsync));
        app.MapGet("/readyz", Open(HealthAsync));
        app.MapGet("/livez", Open((_, _) => Task.FromResult(Health(200, "ok"))));
        app.MapGet("/openapi.json", SendOpenApiAsync);
        app.MapGet(
            "/api/v1/reserved", Guarded((_, _) => Task.FromResult(new Reply(200, new ReservedBody([.. Subdomain.Reserved])))));

        var pool = app.MapGroup("/api/v1/pool/{domain}");
        pool.MapGet("/check", Guarded((request, ct) => operations.CheckAsync(NameIn(request, null), ct)));
        pool.MapGet("/list", Guarded((request, ct) => operations.ListAsync(NameIn(request, null).Pool, ct)));
        pool.MapPost("/reserve", Guarded(ReserveAsync));
        pool.MapPost("/commit", Guarded(CommitAsync));
        pool.MapDelete("/release", Guarded(ReleaseAsync));
    }

    private static PoolName NameIn(HttpRequest request, string? subdomain) => new(
        (string)request.RouteValues["domain"]!,
        string.IsNullOrWhiteSpace(subdomain) ? request.Query["sub"].FirstOrDefault() : subdomain);

    private static async Task<T> ReadAsync<T>(HttpRequest request, JsonTypeInfo<T> shape, CancellationToken ct) =>
        await JsonSerializer.DeserializeAsync(request.Body, shape, ct) ?? throw new JsonException();

    private static async Task SendOpenApiAsync(HttpContext context)
    {
        await using var document = typeof(PoolRoutes).Assembly.GetManifestResourceStream("openapi.json")!;
        context.Response.ContentType = "application/json";
        await document.CopyToAsync(context.Response.Body);
    }

    private async Task<Reply> ReserveAsync(HttpRequest request, CancellationToken ct)
    {
        var body = await ReadAsync(request, ApiJson.Default.ReserveRequest, ct);
        var createdBy = string.IsNullOrWhiteSpace(body.CreatedBy) ? "catalyst-api" : body.CreatedBy.Trim();
        return await operations.ReserveAsync(NameIn(request, body.Subdomain), createdBy, ct);
    }

    private async Task<Reply> CommitAsync(HttpRequest request, CancellationToken ct)
    {
        var body = await ReadAsync(request, ApiJson.Default.CommitRequest, ct);
        var commitment = new Commitment(body.ReservationToken, body.LoadBalancerIP?.Trim(), body.SovereignFQDN?.Trim());
        return await operations.CommitAsync(NameIn(request, body.Subdomain), commitment, ct);
    }

    private async Task<Reply> ReleaseAsync(HttpRequest request, CancellationToken ct)
    {
        var start = await request.BodyReader.ReadAsync(ct);
        var isEmpty = start.Buffer.IsEmpty;
        request.BodyReader.AdvanceTo(start.Buffer.Start);
        var body = isEmpty ? null : await ReadAsync(request, ApiJson.Default.ReleaseRequest, ct);
        return await operations.ReleaseAsync(NameIn(request, body?.Subdomain), evenIfClaimed: false, ct, body?.ReservationToken);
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
            LogStoreFailure(logger, StoreFailure.Describe(e));
            return Health(503, "unhealthy");
        }
    }

    private Reply Health(int status, string state) => new(status, new HealthBody(state, [.. pools.Settings.Pools]));

    private RequestDelegate Guarded(Handler handle) => Open((request, ct) =>
    {
        if (IsAuthorised(request.Headers.Authorization))
        {
            return handle(request, ct);
        }

        request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
        return Task.FromResult(Reply.Error(401, "unauthorized", "Send the API's token as 'Authorization: Bearer <token>'."));
    });

    private bool IsAuthorised(string? header)
    {
        static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return settings.Token is null
            || (header?.Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var token]
                && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
                && CryptographicOperations.FixedTimeEquals(Hash(token), Hash(settings.Token)));
    }

    private RequestDelegate Open(Handler handle) => async context =>
    {
        var reply = await AnswerAsync(context, handle);
        var json = JsonSerializer.SerializeToUtf8Bytes(reply.Body, ApiJson.Default.Body);
        context.Response.StatusCode = reply.Status;
        context.Response.ContentType = "application/json";
        context.Response.ContentLength = json.Length;
        await context.Response.Body.WriteAsync(json);
        LogRequest(logger, context.Request.Method, context.Request.Path.Value, reply.Status);
    };

    private async Task<Reply> AnswerAsync(HttpContext context, Handler handle)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        deadline.CancelAfter(Deadline);
        try
        {
            // Cancelling a query takes seconds of its own when the database hangs.
            return await handle(context.Request, deadline.Token).WaitAsync(deadline.Token);
        }
        catch (BadHttpRequestException e) when (e.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            return Reply.Error(413, "body-too-large", $"A request body is at most {LargestBody} bytes.");
        }
        catch (Exception e) when (e is JsonException or BadHttpRequestException)
        {
            var place = e is JsonException { Path: { } path and not "$" } ? $" The fault is at {path}." : "";
            return Reply.Error(
                400, "invalid JSON body", $"The body must be a JSON object in UTF-8 whose fields are strings.{place}");
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            return Unavailable(context.Request, "The request ran out of time.");
        }
        catch (Exception e) when (StoreFailure.Is(e))
        {
            LogStoreFailure(logger, StoreFailure.Describe(e));
            return Unavailable(context.Request, "The database is unavailable.");
        }
    }

    private static Reply Unavailable(HttpRequest request, string cause)
    {
        var advice = HttpMethods.IsDelete(request.Method)
            ? "Someone else may hold the name by now: look in 'list', or repeat this only with its reservationToken."
            : "It is safe to try again.";
        return Reply.Error(503, "unavailable", $"{cause} {advice}");
    }

    [LoggerMessage(LogLevel.Debug, "{Method} {Path} answered {Status}.")]
    private static partial void LogRequest(ILogger logger, string method, string? path, int status);

    [LoggerMessage(LogLevel.Warning, "{Detail}")]
    private static partial void LogStoreFailure(ILogger logger, string detail);
}
