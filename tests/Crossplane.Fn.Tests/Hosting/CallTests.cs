using System.Net;
using Crossplane.Fn.Protocol;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;

namespace Crossplane.Fn.Tests.Hosting;

/// <summary>The server frames RunFunction itself. gRPC's own client is the judge, where it can send the case.</summary>
public sealed class CallTests : IAsyncLifetime
{
    private readonly int port = Loopback.FreePort();
    private readonly ChildProcess function;
    private readonly GrpcChannel channel;

    public CallTests()
    {
        var program = Path.Combine(AppContext.BaseDirectory, "function-under-test");
        function = new ChildProcess(program, ["--insecure", "--address", $"127.0.0.1:{port}", "--max-recv-message-size", "1"]);
        channel = RunningFunction.Cleartext(port);
    }

    public async ValueTask InitializeAsync() => await function.UntilStartedAsync();

    public ValueTask DisposeAsync()
    {
        channel.Dispose();
        function.Dispose();
        return ValueTask.CompletedTask;
    }

    [Theory]
    [InlineData("identity")]
    [InlineData("gzip")]
    [InlineData("deflate")]
    public async Task A_request_is_read_whole_and_its_limit_counts_after_expansion(string compression)
    {
        var headers = new Metadata { { "grpc-internal-encoding-request", compression } };
        var input = $"padding: {new string('x', 1_000_000)}";

        var response = await CallAsync(input, headers);
        var refusal = await Assert.ThrowsAsync<RpcException>(() => CallAsync(input + new string('x', 50_000), headers));

        Assert.Equal(Requests.StructOf(input), response.Output);
        Assert.Equal(StatusCode.ResourceExhausted, refusal.StatusCode);
    }

    [Fact]
    public async Task An_exception_goes_to_the_log_and_a_status_to_the_caller()
    {
        var thrown = await Assert.ThrowsAsync<RpcException>(() => CallAsync("do: throw"));
        var refused = await Assert.ThrowsAsync<RpcException>(() => CallAsync("do: refuse"));

        Assert.Equal(StatusCode.Unknown, thrown.StatusCode);
        Assert.DoesNotContain("for the log alone", thrown.Status.Detail);
        Assert.Equal((StatusCode.Unavailable, "100% später\n"), (refused.StatusCode, refused.Status.Detail));
        await Eventually.True(() => function.Output.Contains("for the log alone"), "the exception is logged");
    }

    [Fact]
    public async Task A_function_is_cancelled_at_the_deadline_though_its_caller_stays()
    {
        var request = new RunFunctionRequest { Input = Requests.StructOf("do: wait") }.ToByteArray();

        var status = await PostAsync("RunFunction", [0, 0, 0, 0, (byte)request.Length, .. request], ("grpc-timeout", "20m"));

        Assert.Equal(StatusCode.DeadlineExceeded, status);
    }

    [Theory]
    [InlineData("RunFunction", "", StatusCode.Internal)]
    [InlineData("RunFunction", "000000", StatusCode.Internal)]
    [InlineData("RunFunction", "000000000501", StatusCode.Internal)]
    [InlineData("RunFunction", "00FFFFFFFF", StatusCode.ResourceExhausted)]
    [InlineData("RunFunction", "010000000100", StatusCode.Unimplemented)]
    [InlineData("RunFunction", "0000000000", StatusCode.OK)]
    [InlineData("RunOther", "0000000000", StatusCode.Unimplemented)]
    public async Task Any_body_gets_a_status(string method, string hex, StatusCode expected) =>
        Assert.Equal(expected, await PostAsync(method, Convert.FromHexString(hex), ("grpc-timeout", "99999999H")));

    private async Task<RunFunctionResponse> CallAsync(string input, Metadata? headers = null) =>
        await new FunctionRunnerService.FunctionRunnerServiceClient(channel)
            .RunFunctionAsync(new RunFunctionRequest { Input = Requests.StructOf(input) }, headers);

    private async Task<StatusCode> PostAsync(string method, byte[] body, (string Name, string Value) header)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            DefaultRequestVersion = HttpVersion.Version20,
            DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact,
        };
        http.DefaultRequestHeaders.Add(header.Name, header.Value);
        using var content = new ByteArrayContent(body) { Headers = { ContentType = new("application/grpc") } };
        var url = $"http://127.0.0.1:{port}/{FunctionRunnerService.Descriptor.FullName}/{method}";
        using var response = await http.PostAsync(url, content);
        var status = response.Headers.Concat(response.TrailingHeaders).Single(field => field.Key == "grpc-status");
        return Enum.Parse<StatusCode>(status.Value.Single());
    }
}
