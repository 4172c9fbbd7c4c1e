using System.Buffers.Binary;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Crossplane.Fn.Protocol;
using Grpc.Core;
using Grpc.Net.Client;

namespace Crossplane.Fn.Tests.Hosting;

/// <summary>The built function-compose on loopback, with its certificates mounted as the kubelet mounts a Secret.</summary>
public sealed class RunningFunction : IAsyncLifetime
{
    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(bytes => bytes, bytes => bytes);

    private static readonly Method<byte[], byte[]> RawCall =
        new(MethodType.Unary, "apiextensions.fn.proto.v1.FunctionRunnerService", "RunFunction", Bytes, Bytes);

    private readonly TempFolder mount = new();

    public CrossplaneCertificates Certificates { get; } = new();

    public int Port { get; } = Loopback.FreePort();

    public int MetricsPort { get; } = Loopback.FreePort();

    public string[] Flags { get; init; } = [];

    public Dictionary<string, string?> Variables { get; init; } = [];

    public ChildProcess Process { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Mount(Certificates);
        foreach (var name in new[] { "tls.crt", "tls.key", "ca.crt" })
        {
            File.CreateSymbolicLink(mount.PathOf(name), $"..data/{name}");
        }

        Variables["TLS_SERVER_CERTS_DIR"] = mount.Root;
        string[] addresses = ["--address", $"127.0.0.1:{Port}", "--metrics-address", $"127.0.0.1:{MetricsPort}"];
        Process = new ChildProcess(ChildProcess.Built("function-compose"), [.. addresses, .. Flags], Variables);
        await Process.UntilStartedAsync();
    }

    public string Mount(CrossplaneCertificates certificates)
    {
        var version = mount.PathOf($"..{Guid.NewGuid()}");
        certificates.WriteServerFiles(version);
        if (Directory.Exists(mount.PathOf("..data")))
        {
            Directory.Delete(mount.PathOf("..data"));
        }

        Directory.CreateSymbolicLink(mount.PathOf("..data"), version);
        return version;
    }

    public GrpcChannel Connect() => Connect(Certificates.Client);

    public GrpcChannel Connect(X509Certificate2? client, CrossplaneCertificates? trusted = null) =>
        Channel($"https://127.0.0.1:{Port}", (trusted ?? Certificates).Handler(client));

    public static GrpcChannel Cleartext(int port) =>
        Channel($"http://127.0.0.1:{port}", new SocketsHttpHandler { UseProxy = false });

    public async Task<byte[]> CallAsync(byte[] request)
    {
        using var channel = Connect();
        return await channel.CreateCallInvoker().AsyncUnaryCall(RawCall, null, default, request);
    }

    /// <summary>Sends the prefix of a message of that length, and none of the message.</summary>
    public async Task<StatusCode> AnnounceAsync(int length)
    {
        var prefix = new byte[5];
        BinaryPrimitives.WriteInt32BigEndian(prefix.AsSpan(1), length);
        using var content = new ByteArrayContent(prefix) { Headers = { ContentType = new("application/grpc") } };
        using var http = new HttpClient(Certificates.Handler(Certificates.Client))
        {
            DefaultRequestVersion = HttpVersion.Version20,
        };
        using var response = await http.PostAsync($"https://127.0.0.1:{Port}{RawCall.FullName}", content);
        return Enum.Parse<StatusCode>(response.Headers.GetValues("grpc-status").Single());
    }

    public ValueTask DisposeAsync()
    {
        Process.Dispose();
        mount.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>Makes one call, and closes the channel.</summary>
    internal static async Task<RunFunctionResponse> CallAsync(GrpcChannel channel, RunFunctionRequest? request = null)
    {
        using (channel)
        {
            return await new FunctionRunnerService.FunctionRunnerServiceClient(channel)
                .RunFunctionAsync(request ?? Requests.Subdomain());
        }
    }

    private static GrpcChannel Channel(string address, HttpMessageHandler handler) =>
        GrpcChannel.ForAddress(address, new GrpcChannelOptions { HttpHandler = handler, DisposeHttpClient = true });
}
