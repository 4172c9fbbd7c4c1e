using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Text;
using Crossplane.Fn.Pool;
using Npgsql;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>How an allocation is kept in pool_allocations.</summary>
/// <param name="layout">The pool's, which tells what kind of pool-domain-manager wrote the rows that have no sets.</param>
internal sealed class AllocationRows(RecordLayout layout)
{
    public const string IsNamed = "pool_domain = $1 AND subdomain = $2";
    public const string IsExpired = "(pool_allocations.state = 'reserved' AND pool_allocations.expires_at <= now())";

    public const string MarkPending =
        "dns_pending_since = coalesce(dns_pending_since, now()), dns_problem = NULL, dns_detail = NULL";

    public const string Columns = $"""
        pool_domain, subdomain, state = 'active', reserved_at, created_by, expires_at, {IsExpired} IS TRUE,
        coalesce(reservation_token, holder_token), sovereign_fqdn, load_balancer_ip, load_balancer_ipv6, console_load_balancer_ip,
        owner, released_at IS NOT NULL, dns_pending_since IS NULL, dns_problem, dns_detail,
        dns_written, dns_published, confirmed_in
        """;

    public static string[] TextOf(IEnumerable<RecordSet> sets) => [.. sets.Select(set => set.ToString())];

    public Task<List<Allocation>> QueryAsync(StoreConnection connection, string sql, object?[] values, CancellationToken ct) =>
        connection.QueryAsync(sql, values, Read, ct);

    /// <summary>Runs a statement about one name, whose pool and subdomain are $1 and $2.</summary>
    public async Task<Allocation?> QueryAsync(
        StoreConnection connection, string sql, PoolName name, object?[] more, CancellationToken ct) =>
        (await QueryAsync(connection, sql, [name.Pool, name.Subdomain, .. more], ct)).SingleOrDefault();

    private Allocation Read(NpgsqlDataReader row)
    {
        var name = new PoolName(SharedText.Of(row.GetString(0)), row.GetString(1));
        var isActive = row.GetBoolean(2);
        var hasSets = !row.IsDBNull(17);
        var written = hasSets ? Array.ConvertAll(row.GetFieldValue<string[]>(17), RecordSet.Parse) : [];
        var published = row.TextOrNull(18) is { } text ? RecordSet.Parse(text) : null;
        var allocation = new Allocation(name, isActive, row.GetDateTime(3), SharedText.Of(row.GetString(4)))
        {
            ExpiresAt = row.IsDBNull(5) ? null : row.GetDateTime(5),
            HasExpired = row.GetBoolean(6),
            Token = row.IsDBNull(7) ? null : row.GetGuid(7),
            SovereignFqdn = row.TextOrNull(8),
            Addresses = row.TextOrNull(9) is { } v4 ? new Addresses(v4, row.TextOrNull(10), row.TextOrNull(11)) : null,
            Owner = row.TextOrNull(12),
            IsReleasing = row.GetBoolean(13),
            IsPublished = isActive && row.GetBoolean(14) && published is not null,
            Problem = Enum.TryParse<DnsProblemKind>(row.TextOrNull(15), out var kind)
                ? new(kind, row.TextOrNull(16) ?? "")
                : null,
            Written = written,

            // One instance serves for both, which saves memory in a large pool.
            LastPublished = Array.Find(written, set => set == published) ?? published,
            ConfirmedIn = row.TextOrNull(19) is { } identity ? SharedText.Of(identity) : null,
        };
        return hasSets ? allocation : WithInheritedSets(allocation);
    }

    /// <summary>We take over what pool-domain-manager wrote to DNS for its rows.</summary>
    private Allocation WithInheritedSets(Allocation row)
    {
        if (!row.IsActive)
        {
            var cameWithZone = layout.IsDelegated && row.ConfirmedIn is null;
            return cameWithZone ? row with { Written = [RecordSet.EmptyZone] } : row;
        }

        var set = new RecordSet(
            layout.IsDelegated ? layout : RecordLayout.Sovereign, new Addresses(ForeignText.Printable(row.Addresses?.V4 ?? "")));
        return row with { Written = [set], LastPublished = set, IsInherited = true };
    }
}
