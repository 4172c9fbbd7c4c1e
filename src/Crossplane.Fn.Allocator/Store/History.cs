using Crossplane.Fn.Allocator.Sql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>One change to a name.</summary>
/// <param name="At">By the database's clock.</param>
/// <param name="Name">What was changed.</param>
/// <param name="Action">One of <see cref="HistoryActions"/>.</param>
/// <param name="Actor">Who asked, as far as we can tell.</param>
/// <param name="Detail">The addresses, or the reason that was given.</param>
public sealed record HistoryEntry(DateTime At, PoolName Name, string Action, string Actor, string? Detail);

/// <summary>These are stored, so they never change.</summary>
internal static class HistoryActions
{
    public const string Reserved = "reserved";
    public const string Expired = "expired";
    public const string Committed = "committed";
    public const string Uncommitted = "uncommitted";
    public const string Moved = "moved";
    public const string Adopted = "adopted";
    public const string Imported = "imported";
    public const string Confirmed = "confirmed";
    public const string Released = "released";
    public const string Freed = "freed";
}

/// <summary>Who did what. Whatever changes a name adds its entry in the same transaction.</summary>
public sealed class History
{
    /// <summary>The actor of what nobody asked for.</summary>
    internal const string ThePool = "the pool";

    internal const string Insert = "INSERT INTO store.pool_history (pool_domain, subdomain, action, actor, detail)";

    private readonly Database database;

    internal History(Database database) => this.database = database;

    /// <summary>Oldest first.</summary>
    /// <param name="name">Null for every name, also of pools that are no longer configured.</param>
    /// <param name="most">How many of the latest entries to give.</param>
    /// <param name="ct">Cancels the query.</param>
    public async Task<List<HistoryEntry>> ListAsync(PoolName? name, int most, CancellationToken ct)
    {
        const string Latest = """
            SELECT at, pool_domain, subdomain, action, actor, detail FROM store.pool_history
            WHERE $1::text IS NULL OR (pool_domain = $1 AND subdomain = $2::text) ORDER BY at DESC LIMIT $3
            """;
        await using var connection = await database.OpenToReadAsync(ct);
        var entries = await connection.QueryAsync(
            Latest,
            [name?.Pool, name?.Subdomain, most],
            row => new HistoryEntry(
                row.GetDateTime(0),
                new(row.GetString(1), row.GetString(2)),
                row.GetString(3),
                row.GetString(4),
                row.TextOrNull(5)),
            ct);
        entries.Reverse();
        return entries;
    }

    /// <summary>Those of the names that were published once, and then freed.</summary>
    internal static async Task<HashSet<string>> FreedAmongAsync(
        StoreConnection connection, string pool, string[] subdomains, CancellationToken ct)
    {
        const string Freed = """
            SELECT DISTINCT subdomain FROM store.pool_history WHERE pool_domain = $1 AND subdomain = ANY($2) AND action = $3
            """;
        return [.. await connection.QueryAsync(Freed, [pool, subdomains, HistoryActions.Freed], row => row.GetString(0), ct)];
    }

    internal async Task ForgetAsync(string pool, TimeSpan olderThan, CancellationToken ct)
    {
        await using var connection = await database.OpenAsync(ct);
        await connection.ExecuteAsync(
            "DELETE FROM store.pool_history WHERE pool_domain = $1 AND at < now() - $2", [pool, olderThan], ct);
    }
}
