using System.Globalization;
using Xunit;

namespace Crossplane.Fn.Testing;

/// <summary>A throwaway PgBouncer in transaction mode, on loopback and in front of one database.</summary>
public sealed class PgBouncerServer : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private readonly int port = Loopback.FreePort();
    private readonly ChildProcess process;

    private PgBouncerServer(TestDatabase database, int sessions)
    {
        var url = new UriBuilder(database.Url);

        // Taking the sessions in turn gives each statement another one, as under load.
        var settings = folder.Write("pgbouncer.ini", string.Create(CultureInfo.InvariantCulture, $"""
            [databases]
            * = host=127.0.0.1 port={url.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = md5
            auth_file = {folder.Write("users", $"\"{url.UserName}\" \"{url.Password}\"\n")}
            pool_mode = transaction
            default_pool_size = {sessions}
            server_round_robin = 1
            server_login_retry = 1
            """));
        url.Port = port;
        Database = new TestDatabase(url.ToString());

        // It refuses to run as root.
        string[] user = Environment.IsPrivilegedProcess ? ["--user=nobody"] : [];
        process = new ChildProcess(InstalledTool.Find("pgbouncer", ["/usr/sbin"]), [.. user, settings]);
    }

    /// <summary>The same database, through the pooler.</summary>
    public TestDatabase Database { get; }

    /// <param name="database">What it stands in front of.</param>
    /// <param name="sessions">How many connections to PostgreSQL all its clients share.</param>
    public static async Task<PgBouncerServer> StartAsync(TestDatabase database, int sessions)
    {
        var server = new PgBouncerServer(database, sessions);
        await Eventually.True(
            () => server.process.HasExited || server.process.Error.Contains("process up", StringComparison.Ordinal),
            "PgBouncer is up");
        Assert.False(server.process.HasExited, server.process.Error);
        return server;
    }

    public ValueTask DisposeAsync()
    {
        process.Dispose();
        folder.Dispose();
        return ValueTask.CompletedTask;
    }
}
