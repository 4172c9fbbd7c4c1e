using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>
/// Tells one life of the store from the next. A row carries the identity under which it was last confirmed, by its holder or by
/// the zone. No backup can carry the present one: loading a dump makes a new table, and any other restore a new start.
/// </summary>
/// <param name="Text">The database and the table, then a space, then the table's file and the server's start.</param>
internal sealed record StoreIdentity(string Text)
{
    public static async Task<StoreIdentity> ReadAsync(StoreConnection connection, CancellationToken ct)
    {
        const string Identify = """
            SELECT concat(
                oid, '/', $1::regclass::oid, ' ', pg_relation_filenode($1::regclass), '/', extract(epoch FROM pg_postmaster_start_time()))
            FROM pg_database WHERE datname = current_database()
            """;
        return new(await connection.ScalarAsync<string>(Identify, [$"{connection.Schema.Name}.pool_allocations"], ct));
    }

    /// <summary>Earlier releases and pool-domain-manager record no identity, so nothing is certain of their rows.</summary>
    public RestoreRisk RiskOf(string? confirmedIn) => confirmedIn switch
    {
        null or "" => RestoreRisk.Restarted,
        _ when confirmedIn == Text => RestoreRisk.None,
        _ => confirmedIn.Split(' ')[0] == Text.Split(' ')[0] ? RestoreRisk.Restarted : RestoreRisk.Reloaded,
    };
}
