using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Sql;

namespace Crossplane.Fn.Provider.Api;

internal delegate Task<Reply> Handler(HttpRequest request, CancellationToken ct);

/// <summary>What every route shares: the API's token, a deadline, and a JSON reply whatever goes wrong.</summary>
internal sealed partial class Responder(ApiSettings settings, ILogger logger)
{
    public const int LargestBody = 16 * 1024;

    // The main caller gives up after 15 s, and is promised an answer in 10.
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(9.5);

    public RequestDelegate Guarded(Handler handle) => Open((request, ct) =>
    {
        if (IsAuthorised(request.Headers.Authorization))
        {
            return handle(request, ct);
        }

        request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
        return Task.FromResult(Reply.Error(
            401, "unauthorized", "Send the API's token as 'Authorization: Bearer <token>', or as the password of Basic."));
    });

    public RequestDelegate Open(Handler handle) => async context =>
    {
        var reply = await AnswerAsync(context, handle);
        var json = JsonSerializer.SerializeToUtf8Bytes(reply.Body, ApiJson.Default.Body);
        context.Response.StatusCode = reply.Status;
        context.Response.ContentType = "application/json";
        context.Response.ContentLength = json.Length;
        await context.Response.Body.WriteAsync(json);
        LogRequest(logger, context.Request.Method, context.Request.Path.Value, reply.Status);
    };

    public void LogStoreFailure(Exception failure) => LogStoreFailure(logger, StoreFailure.Describe(failure));

    private static string? TokenIn(string? header) => header?.Split(' ', 2, StringSplitOptions.TrimEntries) switch
    {
        [var scheme, var token] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => token,
        [var scheme, var encoded] when scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) => PasswordIn(encoded),
        _ => null,
    };

    private static string? PasswordIn(string encoded)
    {
        var bytes = new byte[encoded.Length];
        return Convert.TryFromBase64String(encoded, bytes, out var length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [_, var password]
                ? password
                : null;
    }

    private static Reply Unavailable(HttpRequest request, string cause)
    {
        var advice = request.Path.Value!.TrimEnd('/').EndsWith("release", StringComparison.OrdinalIgnoreCase)
            ? "Someone else may hold the name by now: look in 'list', or repeat this only with its reservationToken."
            : "It is safe to try again.";
        return Reply.Error(503, "unavailable", $"{cause} {advice}");
    }

    [LoggerMessage(LogLevel.Debug, "{Method} {Path} answered {Status}.")]
    private static partial void LogRequest(ILogger logger, string method, string? path, int status);

    [LoggerMessage(LogLevel.Warning, "{Detail}")]
    private static partial void LogStoreFailure(ILogger logger, string detail);

    private bool IsAuthorised(string? header)
    {
        static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

        return settings.Token is null
            || (TokenIn(header) is { } token && CryptographicOperations.FixedTimeEquals(Hash(token), Hash(settings.Token)));
    }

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
                400, "invalid JSON body", $"The body must be a JSON object in UTF-8, with the types of /openapi.json.{place}");
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            return Unavailable(context.Request, "The request ran out of time.");
        }
        catch (DnsException e)
        {
            return Unavailable(context.Request, e.Message);
        }
        catch (Exception e) when (StoreFailure.Is(e))
        {
            LogStoreFailure(e);
            return Unavailable(context.Request, "The database is unavailable.");
        }
    }
}
