using Crossplane.Fn.Preview.Documents;
using Grpc.Core;
using Grpc.Net.Client;

namespace Crossplane.Fn.Cli.Functions;

/// <summary>Calls a function that serves cleartext gRPC, as one does that was started with <c>--insecure</c>.</summary>
internal sealed class FunctionClient(string name, Uri address) : IDisposable
{
    private const int PatienceSeconds = 60;

    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(bytes => bytes, bytes => bytes);

    private static readonly Method<byte[], byte[]> RunFunction =
        new(MethodType.Unary, "apiextensions.fn.proto.v1.FunctionRunnerService", "RunFunction", Bytes, Bytes);

    // A request may hold Secrets, so it goes to that address and nowhere else.
    private readonly GrpcChannel channel = GrpcChannel.ForAddress(address, new GrpcChannelOptions
    {
        HttpHandler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false },
        DisposeHttpClient = true,
    });

    /// <exception cref="IOException">There is no usable answer. The message says what to do.</exception>
    public FunctionResponse Call(FunctionRequest request)
    {
        try
        {
            var options = new CallOptions(deadline: TimeProvider.System.GetUtcNow().AddSeconds(PatienceSeconds).UtcDateTime);
            var answer = channel.CreateCallInvoker().BlockingUnaryCall(RunFunction, null, options, request.Serialize().ToArray());
            return Checked(FunctionResponse.Parse(request, answer));
        }
        catch (RpcException error)
        {
            throw new IOException($"{name} at {address.Authority} {Explain(error.Status)}");
        }
        catch (Exception error) when (error is InvalidDataException or FieldException or ArgumentException)
        {
            throw new IOException($"The answer of {name} at {address.Authority} cannot be read: {error.Message}");
        }
    }

    public void Dispose() => channel.Dispose();

    // Values are decoded only when they are used, and by then nobody knows whose they were.
    private static FunctionResponse Checked(FunctionResponse response)
    {
        foreach (var resource in response.Resources.Values.Append(response.Composite))
        {
            _ = resource.Body.ToJsonNode()?.AsObject().Count;
        }

        return response;
    }

    private static string Explain(Status status) => status switch
    {
        { StatusCode: StatusCode.DeadlineExceeded } => $"did not answer within {PatienceSeconds} s.",
        { DebugException: not null } => "cannot be reached. Start it there, with --insecure.",
        { StatusCode: StatusCode.Unimplemented } => "is no Crossplane function. Check the address.",
        _ => $"answered {status.StatusCode}: {Problem.OneLine(ForeignMessage.Relay(status.Detail))}",
    };
}
