using Grpc.Core;
using Grpc.Net.Client;

namespace Crossplane.Fn.Tests.Hosting;

[NeedsPrograms]
public sealed class MutualTlsTests(RunningFunction function) : IClassFixture<RunningFunction>
{
    [Fact]
    public async Task The_genuine_client_is_served()
    {
        var response = await RunningFunction.CallAsync(function.Connect());

        Assert.Equal(["allocation"], response.Desired.Resources.Keys);
    }

    [Fact]
    public async Task A_client_of_another_ca_with_the_same_subject_and_serial_is_refused()
    {
        var stranger = new CrossplaneCertificates().Client;
        Assert.Equal(function.Certificates.Authority, stranger);

        await AssertRefused(function.Connect(stranger));
        await Eventually.True(() => function.Process.Output.Contains("not signed by a current CA"), "the cause is logged");
    }

    [Theory]
    [InlineData(CrossplaneCertificates.ClientPurpose, -1)]
    [InlineData(CrossplaneCertificates.ClientPurpose, 3653)]
    [InlineData(CrossplaneCertificates.ServerPurpose, 100)]
    [InlineData(null, 100)]
    public Task A_certificate_of_our_ca_is_refused_out_of_its_time_or_purpose(string? purpose, int daysLeft) =>
        AssertRefused(function.Connect(function.Certificates.Issue(purpose, daysLeft)));

    [Fact]
    public Task A_client_without_a_certificate_is_refused() => AssertRefused(function.Connect(client: null));

    [Fact]
    public async Task Neither_port_serves_the_function_in_cleartext()
    {
        await AssertRefused(RunningFunction.Cleartext(function.Port));
        await AssertRefused(RunningFunction.Cleartext(function.MetricsPort));
    }

    [Fact]
    public async Task Replaced_files_apply_without_a_restart()
    {
        await using var server = new RunningFunction();
        await server.InitializeAsync();
        await RunningFunction.CallAsync(server.Connect());

        var renewed = new CrossplaneCertificates();
        server.Mount(renewed);

        Assert.NotEmpty((await RunningFunction.CallAsync(server.Connect(renewed.Client, renewed))).Desired.Resources);
        await AssertRefused(server.Connect(server.Certificates.Client, renewed));
    }

    [Fact]
    public async Task Half_written_files_leave_the_old_certificates_in_use()
    {
        await using var server = new RunningFunction();
        await server.InitializeAsync();

        File.WriteAllText(Path.Combine(server.Mount(new CrossplaneCertificates()), "tls.key"), "");

        Assert.NotEmpty((await RunningFunction.CallAsync(server.Connect())).Desired.Resources);
    }

    private static Task<RpcException> AssertRefused(GrpcChannel channel) =>
        Assert.ThrowsAsync<RpcException>(() => RunningFunction.CallAsync(channel));
}
