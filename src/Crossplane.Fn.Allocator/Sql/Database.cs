using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace Crossplane.Fn.Allocator.Sql;

/// <summary>
/// Connections to the store. Its schema is looked at when it is first used, so that servers can start before the database, and
/// again whenever a statement finds it changed.
/// </summary>
internal sealed class Database : IAsyncDisposable
{
    private readonly NpgsqlDataSource source;
    private readonly string? searchPath;
    private volatile StoreSchema? known;
    private volatile bool hasOpened;

    public Database(string connectionString, TimeSpan stallTimeout, X509Certificate2Collection? rootCertificates = null)
    {
        // The name labels Npgsql's metrics, and defaults to the connection string.
        var builder =
            new NpgsqlSlimDataSourceBuilder(connectionString) { Name = "pool" }.EnableArrays().EnableTransportSecurity();
        builder.UseRootCertificates(rootCertificates);
        var settings = builder.ConnectionStringBuilder;
        if (settings.Host!.Contains(','))
        {
            settings.TargetSessionAttributes = "primary";
        }

        // A pooler would refuse it as a parameter of the connection, or drop it silently.
        (searchPath, settings.SearchPath) = (settings.SearchPath, null);
        StallTimeout = stallTimeout;
        source = builder.Build();
    }

    /// <summary>Raised with the tables, columns and indexes that had gone missing and were added again.</summary>
    public event Action<IReadOnlyList<string>>? Repaired;

    /// <summary>How long a client may be silent while it holds a lock.</summary>
    public TimeSpan StallTimeout { get; }

    public async Task<StoreConnection> OpenToReadAsync(CancellationToken ct) =>
        await OpenAsync(known ?? await InspectAsync(ct), ct);

    public async Task<StoreConnection> OpenAsync(CancellationToken ct) =>
        await OpenAsync(known is { WhyReadOnly: null } schema ? schema : Writable(await InspectAsync(ct)), ct);

    /// <summary>Fails wherever a change to a name would.</summary>
    public async Task PingAsync(CancellationToken ct) => Writable(await InspectAsync(ct));

    /// <summary>Hears of each statement that the server refused.</summary>
    public void Notice(PostgresException refusal)
    {
        // Class 42 has the missing tables, columns, keys and rights.
        if (refusal.SqlState is ['4', '2', ..]
            or PostgresErrorCodes.InvalidSchemaName
            or PostgresErrorCodes.ReadOnlySqlTransaction)
        {
            known = null;
        }
    }

    /// <summary>Closes the idle connections now, and those in use when they are given back.</summary>
    public void RetireConnections() => source.Clear();

    public ValueTask DisposeAsync() => source.DisposeAsync();

    private static StoreSchema Writable(StoreSchema schema) =>
        schema.WhyReadOnly is { } why ? throw new StoreException(why) : schema;

    // Any other failure of the handshake has OpenSSL's error inside. Of several hosts, each has a failure of its own.
    private static bool IsCertificateRejected(Exception? error) => error switch
    {
        null => false,
        AuthenticationException => error.InnerException is null,
        AggregateException hosts => hosts.InnerExceptions.Any(IsCertificateRejected),
        _ => IsCertificateRejected(error.InnerException),
    };

    private async Task<StoreSchema> InspectAsync(CancellationToken ct)
    {
        await using var connection = await OpenAsync(schema: null, ct);
        var migrator = new Migrator(connection, searchPath, isRunning: hasOpened);
        StoreSchema schema;
        try
        {
            known = schema = await migrator.OpenAsync(ct);
        }
        catch (Exception e) when (StoreFailure.Is(e))
        {
            // Whatever fails a probe must fail the requests too.
            known = null;
            throw;
        }

        hasOpened = true;
        if (migrator.Repaired is not [])
        {
            Repaired?.Invoke(migrator.Repaired);
        }

        return schema;
    }

    private async Task<StoreConnection> OpenAsync(StoreSchema? schema, CancellationToken ct)
    {
        try
        {
            return new StoreConnection(await source.OpenConnectionAsync(ct), this, schema);
        }
        catch (NpgsqlException e) when (IsCertificateRejected(e))
        {
            throw new StoreException(
                "its certificate is not from a trusted CA, has expired, or is for another host name. "
                + "If a private CA has signed it, set PDM_DATABASE_CA to that CA's certificate");
        }
        catch (Exception e) when (
            e is SocketException or IOException or CryptographicException or TimeoutException or NotSupportedException)
        {
            // Npgsql does not wrap a failed name lookup, an unreadable certificate or a demand for Kerberos.
            throw new StoreException("connecting failed", e);
        }
    }
}
