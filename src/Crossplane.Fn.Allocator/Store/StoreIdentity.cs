using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>
/// Tells one life of the store from the next. A row carries the identity under which it was last confirmed, by its holder or by
/// the zone. No backup can carry the present one: loading a dump makes a new table, and any other restore a new start.
/// </summary>
/// <param name="Text">The server, the database and the table, then a space, then the table's file and the server's start.</param>
internal sealed record StoreIdentity(string Text)
{
    /// <summary>What our reservations carry. It tells them from pool-domain-manager's, which carry null.</summary>
    public const string OfReservation = "";

    public static async Task<StoreIdentity> ReadAsync(StoreConnection connection, CancellationToken ct)
    {
        // Servers that are set up alike give their databases and tables the same numbers.
        var server = connection.Schema.ShowsServer ? "(SELECT system_identifier FROM pg_control_system())" : "''";
        var identify = $"""
            SELECT concat_ws('/', {server}, oid, $1::regclass::oid) || ' '
                || concat_ws('/', pg_relation_filenode($1::regclass), extract(epoch FROM pg_postmaster_start_time()))
            FROM pg_database WHERE datname = current_database()
            """;
        return new(await connection.ScalarAsync<string>(identify, [$"{connection.Schema.Name}.pool_allocations"], ct));
    }

    /// <summary>Earlier releases and pool-domain-manager record no identity, so nothing is certain of their rows.</summary>
    public RestoreRisk RiskOf(string? confirmedIn) => confirmedIn switch
    {
        null or OfReservation => RestoreRisk.Restarted,
        Migrator.FromDump => RestoreRisk.Reloaded,
        _ when confirmedIn == Text => RestoreRisk.None,
        _ when TableOf(confirmedIn) == TableOf(Text) => RestoreRisk.Restarted,
        _ => RestoreRisk.Reloaded,
    };

    /// <summary>The part of an identity that a restart leaves as it is.</summary>
    private static string TableOf(string identity) => identity.Split(' ')[0];
}
