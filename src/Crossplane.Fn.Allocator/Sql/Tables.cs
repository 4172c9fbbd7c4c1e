namespace Crossplane.Fn.Allocator.Sql;

internal sealed record Column(string Name, string Type, string Constraints = "")
{
    public override string ToString() => $"{Name} {Type} {Constraints}".TrimEnd();
}

/// <param name="Name">Without a schema.</param>
/// <param name="Key">The columns of its primary key, if it has one.</param>
/// <param name="Columns">In the order in which releases added them.</param>
internal sealed record Table(string Name, string? Key, params Column[] Columns);

internal sealed record TableIndex(string Name, string Table, string Definition);

/// <summary>
/// The schema. Releases only add to it, so one routine creates, migrates and repairs a store: it adds what is missing.
/// Nothing here may be renamed or removed, and whoever adds something raises the version.
/// </summary>
internal static class Tables
{
    public const int Version = 4;

    /// <summary>The columns of OpenOva's pool-domain-manager. They hold the names, so a lost one cannot be added again.</summary>
    public static readonly Column[] FirstColumns =
    [
        new("pool_domain", "text", "NOT NULL"),
        new("subdomain", "text", "NOT NULL"),
        new("state", "text", "NOT NULL CHECK (state IN ('reserved', 'active'))"),
        new("reserved_at", "timestamptz", "NOT NULL"),
        new("expires_at", "timestamptz"),
        new("sovereign_fqdn", "text"),
        new("load_balancer_ip", "text"),
        new("reservation_token", "uuid"),
        new("created_by", "text", "NOT NULL"),
    ];

    /// <summary>
    /// Every later column is optional, so that service can still use it. Rows that it writes start out pending.
    /// </summary>
    public static readonly Table Allocations = new(
        "pool_allocations",
        "pool_domain, subdomain",
        [
            .. FirstColumns,
            new("owner", "text"),
            new("holder_token", "uuid"),
            new("released_at", "timestamptz"),
            new("dns_written", "text[]"),
            new("dns_published", "text"),
            new("dns_pending_since", "timestamptz", "DEFAULT now()"),
            new("dns_problem", "text"),
            new("dns_detail", "text"),
            new("load_balancer_ipv6", "text"),
            new("console_load_balancer_ip", "text"),
            new("confirmed_in", "text"),
        ]);

    public static readonly Table Migrations = new(
        "pool_migrations", "version", new("version", "integer", "NOT NULL"), new("applied_at", "timestamptz", "NOT NULL"));

    public static readonly Table[] All =
    [
        Allocations,
        Migrations,
        new("pool_zones", "pool_domain", new("pool_domain", "text", "NOT NULL"), new("other_records", "integer", "NOT NULL")),
        new(
            "pool_dns_accounts",
            "account",
            new("account", "text", "NOT NULL"),
            new("busy_until", "timestamptz", "NOT NULL"),
            new("list_field", "text")),
        new(
            "pool_zone_snapshots",
            "id",
            new("id", "bigint", "GENERATED ALWAYS AS IDENTITY"),
            new("pool_domain", "text", "NOT NULL"),
            new("taken_at", "timestamptz", "NOT NULL DEFAULT now()"),
            new("content", "text", "NOT NULL"),
            new("is_verified", "boolean", "NOT NULL DEFAULT true"),
            new("harm", "text")),
        new(
            "pool_occupants",
            "pool_domain, subdomain",
            new("pool_domain", "text", "NOT NULL"),
            new("subdomain", "text", "NOT NULL"),
            new("detail", "text", "NOT NULL")),
        new(
            "pool_history",
            Key: null,
            new("pool_domain", "text", "NOT NULL"),
            new("subdomain", "text", "NOT NULL"),
            new("action", "text", "NOT NULL"),
            new("actor", "text", "NOT NULL"),
            new("detail", "text"),
            new("at", "timestamptz", "NOT NULL DEFAULT clock_timestamp()")),
    ];

    public static readonly TableIndex[] Indexes =
    [
        new("pool_allocations_expires_idx", "pool_allocations", "(expires_at) WHERE state = 'reserved'"),
        new("pool_allocations_state_idx", "pool_allocations", "(pool_domain, state)"),
        new(
            "pool_allocations_pending_idx",
            "pool_allocations",
            "(pool_domain, dns_pending_since) WHERE state = 'active' AND dns_pending_since IS NOT NULL"),
        new("pool_history_at_idx", "pool_history", "(pool_domain, at)"),
    ];
}
