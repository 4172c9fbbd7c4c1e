using System.Diagnostics;
using Crossplane.Fn.Protocol;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;

namespace Crossplane.Fn.Benchmarks.Functions;

/// <param name="Microseconds">The function's processor time for one call; null if we did not start it.</param>
/// <param name="PerSecond">Calls answered.</param>
internal sealed record CallCost(double? Microseconds, double PerSecond)
{
    public static CallCost MedianOf(IReadOnlyList<CallCost> rounds) => new(
        rounds[0].Microseconds is null ? null : rounds.Select(round => round.Microseconds.GetValueOrDefault()).Median(),
        rounds.Select(round => round.PerSecond).Median());
}

/// <summary>A function, called as Crossplane calls it: over one connection, with a deadline.</summary>
internal sealed class FunctionUnderLoad(
    string name, string url, SocketsHttpHandler handler, ChildProcess? process = null, TempFolder? mount = null) : IDisposable
{
    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(bytes => bytes, bytes => bytes);

    private static readonly Method<byte[], byte[]> RunFunction =
        new(MethodType.Unary, "apiextensions.fn.proto.v1.FunctionRunnerService", "RunFunction", Bytes, Bytes);

    private readonly GrpcChannel channel = GrpcChannel.ForAddress(url, new() { HttpHandler = handler, DisposeHttpClient = true });

    public string Name => name;

    /// <summary>When its process was started, as a <see cref="Stopwatch"/> timestamp.</summary>
    public long StartedAt { get; private init; }

    public double? PeakMebibytes => process?.PeakMebibytes();

    /// <summary>function-compose, with its metrics on as in a cluster.</summary>
    /// <param name="program">Another build of it, such as a release.</param>
    public static Task<FunctionUnderLoad> StartOursAsync(string? program = null) =>
        StartAsync(program ?? ChildProcess.Built("function-compose"), "--metrics-address", $"127.0.0.1:{Loopback.FreePort()}");

    public static async Task<FunctionUnderLoad> OpenAsync(string pathOrAddress)
    {
        if (File.Exists(pathOrAddress))
        {
            return await StartAsync(Path.GetFullPath(pathOrAddress));
        }

        var url = $"http://{pathOrAddress}";
        BenchmarkException.ThrowUnless(
            Uri.TryCreate(url, UriKind.Absolute, out var address) && address is { IsDefaultPort: false, AbsolutePath: "/" },
            $"--function {pathOrAddress} is neither a file nor HOST:PORT.");
        return new FunctionUnderLoad(pathOrAddress, url, new SocketsHttpHandler { UseProxy = false });
    }

    /// <summary>One call, whose answer must compose something and must not be fatal.</summary>
    public async Task<RunFunctionResponse> AnswerAsync(RunFunctionRequest request)
    {
        var response = RunFunctionResponse.Parser.ParseFrom(await CallAsync(request.ToByteArray()));
        var fatal = response.Results.FirstOrDefault(result => result.Severity == Severity.Fatal);
        BenchmarkException.ThrowUnless(fatal is null, $"{name} gave a fatal result: {fatal?.Message}");
        BenchmarkException.ThrowUnless(response.Desired?.Resources.Count > 0, $"{name} composed nothing.");
        return response;
    }

    public async Task<CallCost> MeasureAsync(RunFunctionRequest request, int calls, int inFlight)
    {
        var bytes = request.ToByteArray();
        await AnswerAsync(request);

        // Go orders maps anew each time, so answers are compared by their length.
        var length = (await CallAsync(bytes)).Length;
        var before = process?.ProcessorTime();
        var elapsed = await Load.RunAsync(calls, inFlight, async _ =>
            BenchmarkException.ThrowUnless((await CallAsync(bytes)).Length == length, "An answer changed under load."));
        return new CallCost((process?.ProcessorTime() - before)?.TotalMicroseconds / calls, calls / elapsed.TotalSeconds);
    }

    public void Dispose()
    {
        channel.Dispose();
        process?.Dispose();
        mount?.Dispose();
    }

    private static async Task<FunctionUnderLoad> StartAsync(string program, params string[] flags)
    {
        var mount = new TempFolder();
        var certificates = new CrossplaneCertificates();
        certificates.WriteServerFiles(mount.Root);
        var port = Loopback.FreePort();
        var start = Stopwatch.GetTimestamp();
        var process = new ChildProcess(program, ["--address", $"127.0.0.1:{port}", "--tls-certs-dir", mount.Root, .. flags]);
        await process.UntilListeningAsync(port);
        var handler = certificates.Handler(certificates.Client);
        return new FunctionUnderLoad(Path.GetFileName(program), $"https://127.0.0.1:{port}", handler, process, mount)
        {
            StartedAt = start,
        };
    }

    private async Task<byte[]> CallAsync(byte[] request)
    {
        try
        {
            var options = new CallOptions(deadline: DateTime.UtcNow.AddMinutes(2));
            return await channel.CreateCallInvoker().AsyncUnaryCall(RunFunction, null, options, request);
        }
        catch (RpcException error)
        {
            throw new BenchmarkException($"{name} answered {error.StatusCode}: {error.Status.Detail}");
        }
    }
}
