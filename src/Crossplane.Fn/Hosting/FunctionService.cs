using Grpc.Core;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Hosting;

/// <summary>The RunFunction call: bytes in, the function, bytes out. Nothing of a request's content is logged.</summary>
internal sealed partial class FunctionService(AsyncFunction function, int maxRequestBytes, TimeProvider time, ILogger logger)
{
    public const string Name = "apiextensions.fn.proto.v1.FunctionRunnerService";

    public static bool IsFor(HttpRequest request) =>
        request is { Method: "POST", Path.Value: $"/{Name}/RunFunction" }
        && request.ContentType?.Split('+', ';')[0].Equals("application/grpc", StringComparison.OrdinalIgnoreCase) == true;

    public async Task ServeAsync(HttpContext http)
    {
        var call = new UnaryCall(http);
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        try
        {
            var answer = RunAsync(await call.ReadAsync(maxRequestBytes), cancellation.Token);

            // Most functions have answered by now, and need no timer.
            if (!answer.IsCompleted && call.Timeout is { } timeout)
            {
                cancellation.CancelAfter(timeout);
            }

            call.Answer((await answer).Span);
        }
        catch (Exception error)
        {
            call.Fail(StatusOf(error, cancellation.IsCancellationRequested));
        }
    }

    private async ValueTask<ReadOnlyMemory<byte>> RunAsync(byte[] message, CancellationToken cancellation)
    {
        using var span = FunctionTelemetry.StartCall();
        var start = time.GetTimestamp();
        var outcome = "error";
        try
        {
            var request = FunctionRequest.Parse(message);
            var response = await FieldReports.CallAsync(function, request, cancellation);
            var answer = response.Serialize();
            outcome = response.IsFatal ? "fatal" : "ok";
            if (logger.IsEnabled(LogLevel.Debug))
            {
                LogCall(request.Composite.Kind, request.Composite.Name, outcome, response.Resources.Count);
            }

            return answer;
        }
        finally
        {
            FunctionTelemetry.EndCall(span, outcome, time.GetElapsedTime(start));
        }
    }

    private Status StatusOf(Exception error, bool isAbandoned)
    {
        switch (error)
        {
            case RpcException refusal:
                return refusal.Status;
            case FieldException:
                return new Status(StatusCode.InvalidArgument, error.Message);
            case InvalidDataException:
                LogFailure(error);
                return new Status(StatusCode.InvalidArgument, "The request is not well-formed. The function's log has more.");
            case OperationCanceledException or IOException when isAbandoned:
            case { InnerException: ConnectionAbortedException } or ConnectionResetException:
                return new Status(StatusCode.DeadlineExceeded, "The caller has stopped waiting.");
            default:
                // Its message could hold anything, and Crossplane would put it in an event.
                LogFailure(error);
                return new Status(StatusCode.Unknown, "The function threw an exception. Its log has the details.");
        }
    }

    [LoggerMessage(LogLevel.Debug, "Ran for {Kind} {Composite}: {Outcome}, {Resources} resources desired.")]
    private partial void LogCall(string kind, string composite, string outcome, int resources);

    [LoggerMessage(LogLevel.Error, "The call failed.")]
    private partial void LogFailure(Exception error);
}
