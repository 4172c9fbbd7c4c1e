using System.Buffers;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Hosting;

/// <summary>The RunFunction call: bytes in, the function, bytes out. Nothing of a request's content is logged.</summary>
internal sealed partial class FunctionService(AsyncFunction function, TimeProvider time, ILogger<FunctionService> logger)
{
    public const string Name = "apiextensions.fn.proto.v1.FunctionRunnerService";

    private async Task<Payload> RunAsync(Payload message, ServerCallContext call)
    {
        using var span = FunctionTelemetry.StartCall();
        var start = time.GetTimestamp();
        var outcome = "error";
        try
        {
            var request = FunctionRequest.Parse(message.Bytes);
            var response = await FieldReports.CallAsync(function, request, call.CancellationToken);
            var answer = new Payload(response.Serialize());
            outcome = response.IsFatal ? "fatal" : "ok";
            if (logger.IsEnabled(LogLevel.Debug))
            {
                LogCall(request.Composite.Kind, request.Composite.Name, outcome, response.Resources.Count);
            }

            return answer;
        }
        catch (Exception error) when (error is InvalidDataException or FieldException)
        {
            throw new RpcException(new Status(StatusCode.InvalidArgument, error.Message));
        }
        finally
        {
            FunctionTelemetry.EndCall(span, outcome, time.GetElapsedTime(start));
        }
    }

    [LoggerMessage(LogLevel.Debug, "Ran for {Kind} {Composite}: {Outcome}, {Resources} resources desired.")]
    private partial void LogCall(string kind, string composite, string outcome, int resources);

    /// <summary>Registers the call with marshallers that leave decoding to <see cref="FunctionRequest.Parse"/>.</summary>
    public sealed class Binder : IServiceMethodProvider<FunctionService>
    {
        public void OnServiceMethodDiscovery(ServiceMethodProviderContext<FunctionService> context)
        {
            var bytes = Marshallers.Create(Write, reader => new Payload(reader.PayloadAsNewBuffer()));
            var method = new Method<Payload, Payload>(MethodType.Unary, Name, "RunFunction", bytes, bytes);
            context.AddUnaryMethod(method, [], (service, message, call) => service.RunAsync(message, call));
        }

        private static void Write(Payload payload, SerializationContext writer)
        {
            writer.SetPayloadLength(payload.Bytes.Length);
            writer.GetBufferWriter().Write(payload.Bytes.Span);
            writer.Complete();
        }
    }

    private sealed record Payload(ReadOnlyMemory<byte> Bytes);
}
