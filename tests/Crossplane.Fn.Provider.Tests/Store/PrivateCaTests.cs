using Crossplane.Fn.Provider.Tests.Commands;

namespace Crossplane.Fn.Provider.Tests.Store;

/// <summary>The built program against a server whose certificate, for localhost, is from a private CA.</summary>
[NeedsPrograms]
public sealed class PrivateCaTests : IAsyncLifetime
{
    private const string Rejected =
        "The database in PDM_DATABASE_URL cannot be used: its certificate is not from a trusted CA, has expired, or is for "
        + "another host name. If a private CA has signed it, set PDM_DATABASE_CA to that CA's certificate.\n";

    private static readonly string Stranger = new CrossplaneCertificates().Authority.ExportCertificatePem();

    private PostgresServer server = null!;
    private PoolRig rig = null!;
    private string url = null!;

    public async ValueTask InitializeAsync()
    {
        (server, rig) = (await PostgresServer.StartAsync(), await PoolRig.OnDynadotAsync());
        url = (await server.CreateDatabaseAsync()).Url;
        Assert.True(await server.TryRestartWithAsync(""));
    }

    public async ValueTask DisposeAsync()
    {
        await rig.DisposeAsync();
        await server.DisposeAsync();
    }

    [Fact]
    public async Task The_store_opens_with_its_CA_however_the_file_was_saved()
    {
        using var folder = new TempFolder();
        var authority = server.AuthorityPem;

        await ListAsync(0, "localhost", "verify-full", authority);
        await ListAsync(0, "localhost", "verify-full", $"\uFEFF# Two CAs\n{Stranger}\n{authority}\n".Replace("\n", "\r\n"));
        await ListAsync(0, "127.0.0.1", "verify-ca", authority);
        await ListAsync(0, "localhost", $"verify-full&sslrootcert={folder.Write("ca.crt", authority)}", "");
    }

    [Fact]
    public async Task A_certificate_that_does_not_pass_is_reported_with_the_remedy()
    {
        Assert.Equal(Rejected, await ListAsync(1, "localhost", "verify-full", ""));
        Assert.Equal(Rejected, await ListAsync(1, "localhost", "verify-full", Stranger));
        Assert.Equal(Rejected, await ListAsync(1, "127.0.0.1", "verify-full", server.AuthorityPem));
        Assert.Equal(Rejected, await ListAsync(1, $"localhost:{server.Port},127.0.0.1", "verify-full", ""));
        Assert.Contains("/missing/ca.crt", await ListAsync(1, "localhost", "verify-full&sslrootcert=/missing/ca.crt", ""));
    }

    [Fact]
    public async Task A_CA_that_is_not_one_or_would_not_be_used_is_refused()
    {
        var damaged = server.AuthorityPem.Replace("MII", "AAA");

        Assert.StartsWith("PDM_DATABASE_CA holds no valid", await ListAsync(2, "localhost", "verify-full", "/etc/ca.crt"));
        Assert.StartsWith("PDM_DATABASE_CA holds no valid", await ListAsync(2, "localhost", "verify-full", damaged));
        Assert.Contains("sslmode=verify-full", await ListAsync(2, "localhost", "require", server.AuthorityPem));
        Assert.Contains("Remove one", await ListAsync(2, "localhost", "verify-ca&sslrootcert=/ca.crt", server.AuthorityPem));
    }

    private async Task<string> ListAsync(int status, string host, string sslMode, string authority)
    {
        var changed = url.Replace("127.0.0.1", host).Replace("sslmode=disable", $"sslmode={sslMode}");
        return (await rig.RunAsync(status, "list", ("PDM_DATABASE_URL", changed), ("PDM_DATABASE_CA", authority))).Error;
    }
}
