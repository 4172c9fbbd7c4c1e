using System.Text.Json.Nodes;
using Crossplane.Fn.Protocol;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1;

namespace Crossplane.Fn.Tests.Hosting;

[NeedsPrograms]
public sealed class ServerTests(RunningFunction function) : IClassFixture<RunningFunction>
{
    private const string Service = "apiextensions.fn.proto.v1.FunctionRunnerService";

    [Theory]
    [InlineData("")]
    [InlineData(Service)]
    public async Task Grpc_health_says_serving(string service)
    {
        using var channel = function.Connect();

        var reply = await new Health.HealthClient(channel).CheckAsync(new HealthCheckRequest { Service = service });

        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, reply.Status);
    }

    [Fact]
    public async Task Reflection_describes_the_protocol_with_its_structs()
    {
        using var channel = function.Connect();
        using var call = new ServerReflection.ServerReflectionClient(channel).ServerReflectionInfo();

        await call.RequestStream.WriteAsync(new ServerReflectionRequest { FileContainingSymbol = Service });
        await call.ResponseStream.MoveNext();

        var files = call.ResponseStream.Current.FileDescriptorResponse.FileDescriptorProto.Select(
            FileDescriptorProto.Parser.ParseFrom);
        var resource = files.SelectMany(file => file.MessageType).Single(message => message.Name == "Resource");
        Assert.Equal(".google.protobuf.Struct", resource.Field[0].TypeName);
    }

    [Fact]
    public async Task The_metrics_port_has_probes_and_counts_calls()
    {
        await RunningFunction.CallAsync(function.Connect());
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{function.MetricsPort}") };

        Assert.Equal("ok\n", await http.GetStringAsync("/healthz"));
        Assert.Equal("ok\n", await http.GetStringAsync("/readyz"));
        Assert.Matches("function_run_duration_seconds_count{.*outcome=\"ok\".*} [1-9]", await http.GetStringAsync("/metrics"));
    }

    [Fact]
    public async Task Insecure_wins_over_certificates_and_sigterm_stops_it_cleanly_with_json_logs()
    {
        await using var server = new RunningFunction { Flags = ["--insecure", "--debug"] };
        await server.InitializeAsync();
        var request = Requests.Subdomain();
        request.Observed.Composite.ConnectionDetails["password"] = ByteString.CopyFromUtf8("not-for-logs");

        await RunningFunction.CallAsync(RunningFunction.Cleartext(server.Port), request);
        var result = await server.Process.TerminateAsync();

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        Assert.Contains(
            result.Output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)),
            log => $"{log!["Message"]}".Contains("acme-x7k2p"));
        Assert.DoesNotContain("not-for-logs", result.Output);
    }

    [Fact]
    public async Task A_request_of_five_mebibytes_needs_the_flag()
    {
        var request = Requests.Subdomain();
        request.Observed.Composite.Resource_.Fields["padding"] = Value.ForString(new string('x', 5 << 20));
        await using var generous = new RunningFunction { Flags = ["--max-recv-message-size", "8"] };
        await generous.InitializeAsync();

        var refusal = await Assert.ThrowsAsync<RpcException>(() => RunningFunction.CallAsync(function.Connect(), request));

        Assert.Equal(StatusCode.ResourceExhausted, refusal.StatusCode);
        Assert.NotEmpty((await RunningFunction.CallAsync(generous.Connect(), request)).Desired.Resources);
    }

    [Fact]
    public async Task Under_a_memory_cap_hostile_requests_are_refused_and_the_server_lives_on()
    {
        await using var server = new RunningFunction { Variables = { ["DOTNET_GCHeapHardLimit"] = "4000000" } };
        await server.InitializeAsync();

        var garbage = await Assert.ThrowsAsync<RpcException>(() => server.CallAsync([0x12, 0xFF, 0xFF, 0xFF, 0xFF, 0x0F]));
        var announced = await server.AnnounceAsync(100 << 20);
        var flood = await Assert.ThrowsAsync<RpcException>(() => server.CallAsync(new byte[100 << 20]));
        var deep = RunFunctionResponse.Parser.ParseFrom(await server.CallAsync(WithDeepInput(levels: 100_000)));

        Assert.Equal(StatusCode.InvalidArgument, garbage.StatusCode);
        Assert.Equal(StatusCode.ResourceExhausted, announced);

        // Kestrel hangs up on a client that is still sending five seconds after the refusal, as one on a busy machine can be.
        Assert.Contains(flood.StatusCode, new[] { StatusCode.ResourceExhausted, StatusCode.Unavailable });
        Assert.False(server.Process.HasExited, server.Process.Error);
        Assert.Contains("nested more than 64 levels", Assert.Single(deep.Results).Message);
        Assert.NotEmpty((await RunningFunction.CallAsync(server.Connect())).Desired.Resources);
    }

    [Theory]
    [InlineData("", "TLS_SERVER_CERTS_DIR")]
    [InlineData("--tls-certs-dir /nowhere", "/nowhere/tls.crt")]
    [InlineData("--insecure --metrics-address 8080", "--metrics-address '8080'")]
    [InlineData("--insecure --max-recv-message-size 0", "--max-recv-message-size")]
    [InlineData("--tls_certs_dir x", "--tls_certs_dir")]
    public async Task Wrong_configuration_is_named_without_a_stack_trace(string flags, string expected)
    {
        string[] arguments =
        [
            "--address",
            $"127.0.0.1:{Loopback.FreePort()}",
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];

        var result = await ChildProcess.RunAsync(ChildProcess.Built("function-compose"), arguments);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.DoesNotContain("   at ", result.Error + result.Output);
    }

    [Fact]
    public async Task A_port_in_use_is_a_plain_failure()
    {
        var result = await ChildProcess.RunAsync(
            ChildProcess.Built("function-compose"),
            ["--insecure", "--address", $"127.0.0.1:{function.Port}"]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("address already in use", result.Error);
        Assert.DoesNotContain("   at ", result.Error + result.Output);
    }

    // Built from the inside out and backwards, since Google's writer would overflow its own stack.
    private static byte[] WithDeepInput(int levels)
    {
        var reversed = new List<byte>();
        for (var level = 0; level < levels; level++)
        {
            Wrap(reversed, 0x2A);
            Wrap(reversed, 0x12);
            reversed.AddRange([(byte)'a', 1, 0x0A]);
            Wrap(reversed, 0x0A);
        }

        reversed.AddRange(
            Enumerable.Reverse(Requests.StructOf("{apiVersion: fn.compose.openova.io/v1alpha1, kind: Settings}").ToByteArray()));
        Wrap(reversed, 0x22);
        return [.. Requests.Subdomain().ToByteArray(), .. Enumerable.Reverse(reversed)];
    }

    private static void Wrap(List<byte> reversed, byte tag)
    {
        var length = new UInt32Value { Value = (uint)reversed.Count }.ToByteArray() is [_, .. var varint] ? varint : [0];
        reversed.AddRange([.. Enumerable.Reverse(length), tag]);
    }
}
