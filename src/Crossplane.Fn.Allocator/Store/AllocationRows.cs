using Crossplane.Fn.Pool;
using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>How an allocation is kept in pool_allocations.</summary>
internal static class AllocationRows
{
    public const string IsNamed = "pool_domain = $1 AND subdomain = $2";
    public const string IsExpired = "(pool_allocations.state = 'reserved' AND pool_allocations.expires_at <= now())";

    // An active row without dns_written was committed by pool-domain-manager, whose records we take over.
    private const string Inherited = "'sovereign ' || coalesce(load_balancer_ip, '')";
    public const string Written = $"coalesce(dns_written, ARRAY[{Inherited}])";
    public const string Published = $"CASE WHEN dns_written IS NULL THEN {Inherited} ELSE dns_published END";

    public const string MarkPending =
        "dns_pending_since = coalesce(dns_pending_since, now()), dns_problem = NULL, dns_detail = NULL";

    public const string Columns = $"""
        pool_domain, subdomain, state = 'active', reserved_at, created_by, expires_at, {IsExpired} IS TRUE,
        coalesce(reservation_token, holder_token), sovereign_fqdn, load_balancer_ip, owner, released_at IS NOT NULL,
        state = 'active' AND dns_pending_since IS NULL, dns_problem, dns_detail,
        CASE WHEN state = 'active' THEN {Written} END, CASE WHEN state = 'active' THEN {Published} END
        """;

    public static Task<List<Allocation>> AllocationsAsync(
        this NpgsqlConnection connection, string sql, object?[] values, CancellationToken ct) =>
        connection.QueryAsync(sql, values, Read, ct);

    /// <summary>Runs a statement about one name, whose pool and subdomain are $1 and $2.</summary>
    public static async Task<Allocation?> AllocationAsync(
        this NpgsqlConnection connection, string sql, PoolName name, object?[] more, CancellationToken ct) =>
        (await connection.AllocationsAsync(sql, [name.Pool, name.Subdomain, .. more], ct)).SingleOrDefault();

    /// <summary>Null if the name is free, as it is once its reservation has expired.</summary>
    public static async Task<Allocation?> FindHeldAsync(this NpgsqlConnection connection, PoolName name, CancellationToken ct)
    {
        var row = await connection.AllocationAsync($"SELECT {Columns} FROM pool_allocations WHERE {IsNamed}", name, [], ct);
        return row is { HasExpired: false } ? row : null;
    }

    private static Allocation Read(NpgsqlDataReader row) =>
        new(new PoolName(row.GetString(0), row.GetString(1)), row.GetBoolean(2), row.GetDateTime(3), row.GetString(4))
        {
            ExpiresAt = row.IsDBNull(5) ? null : row.GetDateTime(5),
            HasExpired = row.GetBoolean(6),
            Token = row.IsDBNull(7) ? null : row.GetGuid(7),
            SovereignFqdn = row.TextOrNull(8),
            Address = row.TextOrNull(9),
            Owner = row.TextOrNull(10),
            IsReleasing = row.GetBoolean(11),
            IsPublished = row.GetBoolean(12),
            Problem = row.TextOrNull(13) is { } kind ? new DnsProblem(Enum.Parse<DnsProblemKind>(kind), row.GetString(14)) : null,
            Written = row.IsDBNull(15) ? [] : Array.ConvertAll(row.GetFieldValue<string[]>(15), RecordSet.Parse),
            LastPublished = row.TextOrNull(16) is { } published ? RecordSet.Parse(published) : null,
        };
}
