using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Crossplane.Fn.Testing;

/// <summary>A throwaway PostgreSQL on loopback. Disposing stops it and deletes its files.</summary>
public sealed class PostgresServer : IAsyncDisposable
{
    private const string Password = "test-password";

    private static readonly Lazy<Task<PostgresServer>> Shared = new(async () =>
    {
        var server = await StartAsync();
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            // xUnit fails a run that takes long to exit, and deleting hundreds of databases can.
            server.StopAsync().Wait();
            Process.Start("rm", ["-rf", server.folder.Root]).Dispose();
        };
        return server;
    });

    private readonly TempFolder folder = new();
    private int databases;

    private PostgresServer()
    {
    }

    public int Port { get; } = Loopback.FreePort();

    /// <summary>The CA of its certificate for localhost, once it has been restarted with TLS.</summary>
    public string AuthorityPem => File.ReadAllText(folder.PathOf("ca.crt"));

    /// <summary>One server for all the tests of a process that do not stop it.</summary>
    public static Task<PostgresServer> SharedAsync() => Shared.Value;

    public static async Task<PostgresServer> StartAsync()
    {
        var server = new PostgresServer();
        var passwordFile = server.folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
        {
            await InstalledTool.RunAsync("chown", ["-R", "nobody", server.folder.Root]);
        }

        await server.RunAsync(
            "initdb",
            "--username=postgres",
            $"--pwfile={passwordFile}",
            "--auth=md5",
            "--no-sync",
            "--no-locale",
            "--encoding=UTF8");
        await File.AppendAllTextAsync(
            server.folder.PathOf("data/postgresql.conf"),
            $"""
            listen_addresses = '127.0.0.1'
            port = {server.Port}
            unix_socket_directories = ''
            max_connections = 400
            fsync = off

            """);
        await server.ResumeAsync();
        return server;
    }

    public async Task<TestDatabase> CreateDatabaseAsync()
    {
        var name = "test" + Interlocked.Increment(ref databases).ToString(CultureInfo.InvariantCulture);
        await new TestDatabase(UrlOf("postgres")).QueryAsync($"CREATE DATABASE {name}");
        return new TestDatabase(UrlOf(name));
    }

    /// <summary>Stops as in a crash, so that the next start has to recover.</summary>
    public Task StopAsync() => RunAsync("pg_ctl", "stop", "--mode=immediate");

    public Task ResumeAsync() => RunAsync("pg_ctl", "start", "--timeout=120", $"--log={folder.PathOf("log")}");

    public async Task RestartAsync()
    {
        await StopAsync();
        await ResumeAsync();
    }

    /// <summary>Has the server's program read these lines as its whole configuration, without starting.</summary>
    public Task<ProcessResult> CheckConfigurationAsync(string lines) =>
        TryAsync("postgres", "-C", "port", $"--config-file={folder.Write($"{Guid.NewGuid():N}.conf", lines)}");

    /// <summary>Stops, and starts with TLS and these lines added to the configuration. False if it cannot start.</summary>
    public async Task<bool> TryRestartWithAsync(string lines)
    {
        if (File.Exists(folder.PathOf("data/postmaster.pid")))
        {
            await RunAsync("pg_ctl", "stop", "--mode=fast");
        }

        if (!File.Exists(folder.PathOf("data/server.key")))
        {
            await WriteCertificateAsync();
        }

        folder.Write("data/postgresql.auto.conf", $"ssl = on\n{lines}");
        return (await TryAsync("pg_ctl", "start", "--timeout=120", $"--log={folder.PathOf("log")}")).ExitCode == 0;
    }

    public Task<string> QueryAsync(string sql) => new TestDatabase(UrlOf("postgres")).QueryAsync(sql);

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(folder.PathOf("data/postmaster.pid")))
        {
            await StopAsync();
        }

        folder.Dispose();
    }

    /// <summary>Debian keeps the server's programs off the PATH.</summary>
    public static string Tool(string name)
    {
        var versions = Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [];
        return InstalledTool.Find(name, versions.OrderDescending().Select(version => Path.Combine(version, "bin")));
    }

    private string UrlOf(string database) => $"postgres://postgres:{Password}@127.0.0.1:{Port}/{database}?sslmode=disable";

    private async Task WriteCertificateAsync()
    {
        var (start, end) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Private CA", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = request.CreateSelfSigned(start, end);
        folder.Write("ca.crt", authority.ExportCertificatePem());

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate =
            new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256).Create(authority, start, end, [1]);
        folder.Write("data/server.crt", certificate.ExportCertificatePem());
        var keyFile = folder.Write("data/server.key", key.ExportPkcs8PrivateKeyPem());
        await InstalledTool.RunAsync("chmod", ["600", keyFile]);
        if (Environment.IsPrivilegedProcess)
        {
            await InstalledTool.RunAsync("chown", ["nobody", keyFile]);
        }
    }

    // For runs that may fail. Their messages are in English.
    private Task<ProcessResult> TryAsync(string tool, params string[] arguments)
    {
        string[] command = ["-C", "/", "LC_ALL=C", $"PGDATA={folder.PathOf("data")}", Tool(tool), .. arguments];
        return Environment.IsPrivilegedProcess
            ? ChildProcess.RunAsync("setpriv", ["--reuid=nobody", "--regid=65534", "--clear-groups", "env", .. command])
            : ChildProcess.RunAsync("env", command[2..]);
    }

    // PostgreSQL refuses to run as root.
    private Task<string> RunAsync(string tool, params string[] arguments)
    {
        string[] all = [.. arguments, $"--pgdata={folder.PathOf("data")}"];
        return Environment.IsPrivilegedProcess
            ? InstalledTool.RunAsync(
                "setpriv", ["--reuid=nobody", "--regid=65534", "--clear-groups", "env", "-C", "/", Tool(tool), .. all])
            : InstalledTool.RunAsync(Tool(tool), all);
    }
}

public sealed record TestDatabase(string Url)
{
    /// <summary>Runs SQL through psql. Each row of the result is a line, with | between its columns.</summary>
    public async Task<string> QueryAsync(string sql) =>
        (await InstalledTool.RunAsync(PostgresServer.Tool("psql"), ["-XAtq", "--set=ON_ERROR_STOP=1", Url], sql)).TrimEnd();

    /// <summary>As SQL that drops each thing before it creates it.</summary>
    public Task<string> DumpAsync() => InstalledTool.RunAsync(PostgresServer.Tool("pg_dump"), ["--clean", "--if-exists", Url]);

    public Task RestoreAsync(string dump) => QueryAsync($"BEGIN;\n{dump}\nCOMMIT;");
}
