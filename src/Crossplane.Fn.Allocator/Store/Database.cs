using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>
/// Connections to a database whose schema is up to date. It migrates at first use, so servers can start before it.
/// </summary>
internal sealed class Database : IAsyncDisposable
{
    private readonly NpgsqlDataSource source;
    private volatile bool isMigrated;

    public Database(string connectionString)
    {
        // The name labels Npgsql's metrics, and defaults to the connection string.
        var builder =
            new NpgsqlSlimDataSourceBuilder(connectionString) { Name = "pool" }.EnableArrays().EnableTransportSecurity();
        if (builder.ConnectionStringBuilder.Host!.Contains(','))
        {
            builder.ConnectionStringBuilder.TargetSessionAttributes = "primary";
        }

        source = builder.Build();
    }

    public async Task<NpgsqlConnection> OpenAsync(CancellationToken ct)
    {
        if (!isMigrated)
        {
            await using var connection = await ConnectAsync(ct);
            await Migrations.ApplyAsync(connection, ct);
            isMigrated = true;
        }

        return await ConnectAsync(ct);
    }

    public async Task PingAsync(CancellationToken ct)
    {
        await using var connection = await OpenAsync(ct);
        await connection.ExecuteAsync("SELECT 1", [], ct);
    }

    /// <summary>Closes the idle connections now, and those in use when they are given back.</summary>
    public void RetireConnections() => source.Clear();

    public ValueTask DisposeAsync() => source.DisposeAsync();

    private async Task<NpgsqlConnection> ConnectAsync(CancellationToken ct)
    {
        try
        {
            return await source.OpenConnectionAsync(ct);
        }
        catch (Exception e) when (
            e is SocketException or IOException or CryptographicException or TimeoutException or NotSupportedException)
        {
            // Npgsql does not wrap a failed name lookup, an unreadable certificate or a demand for Kerberos.
            throw new StoreException("connecting failed", e);
        }
    }
}
