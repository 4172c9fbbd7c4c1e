using Crossplane.Fn.Protocol;
using Google.Protobuf.WellKnownTypes;
using Grpc.Net.Client;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>A function's process on loopback, called over mutual TLS as Crossplane calls it.</summary>
internal sealed class ServedFunction : IDisposable
{
    private readonly CrossplaneCertificates certificates = new();
    private readonly TempFolder folder = new();
    private readonly int port = Loopback.FreePort();

    private ServedFunction(Func<string, string[]> command, Dictionary<string, string?>? environment)
    {
        certificates.WriteServerFiles(folder.PathOf("tls"));
        var words = command(folder.PathOf("tls"));
        Process = new ChildProcess(
            words[0], [.. words[1..], "--address", $"127.0.0.1:{port}", "--metrics-address", Operations.Authority], environment);
    }

    public ChildProcess Process { get; }

    public Uri Operations { get; } = new($"http://127.0.0.1:{Loopback.FreePort()}");

    public static Task<ServedFunction> StartAsync(string program, Dictionary<string, string?>? environment = null) =>
        StartAsync(certificates => [program, "--tls-certs-dir", certificates], environment);

    /// <summary>The command is given the folder that holds the server's certificates.</summary>
    public static async Task<ServedFunction> StartAsync(
        Func<string, string[]> command, Dictionary<string, string?>? environment = null)
    {
        var function = new ServedFunction(command, environment);
        await function.Process.UntilStartedAsync();
        return function;
    }

    public async Task<RunFunctionResponse> CallAsync(string composite, params (string Key, string Yaml)[] observed)
    {
        var state = new State { Composite = Parse(composite) };
        state.Resources.Add(observed.ToDictionary(resource => resource.Key, resource => Parse(resource.Yaml)));
        using var handler = certificates.Handler(certificates.Client);
        using var channel = GrpcChannel.ForAddress($"https://127.0.0.1:{port}", new GrpcChannelOptions { HttpHandler = handler });
        return await new FunctionRunnerService.FunctionRunnerServiceClient(channel).RunFunctionAsync(new() { Observed = state });
    }

    public void Dispose()
    {
        Process.Dispose();
        folder.Dispose();
    }

    private static Protocol.Resource Parse(string yaml) =>
        new() { Resource_ = Struct.Parser.ParseJson(Yaml.Parse(yaml).ToJsonString()) };
}
