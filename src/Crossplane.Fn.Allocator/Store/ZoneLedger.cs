using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;
using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>
/// What the DNS routine reads from the store and records in it. A row that has changed since it was read is left alone.
/// </summary>
internal sealed class ZoneLedger(ZoneLock held, AllocationRows rows)
{
    private const string IsActive = "pool_domain = $1 AND state = 'active'";
    private const string IsPending = $"{IsActive} AND dns_pending_since IS NOT NULL";
    private const string IsAmong = "($2::text[] IS NULL OR subdomain = ANY($2))";

    private const string Planned = """
        unnest($2, $3, $4, $5, $6, $7, $8, $9) AS planned (name, v4, v6, console, written, published, problem, detail)
        """;

    // An inherited row gets its console address from the zone.
    private const string IsAsPlanned = $"""
        {IsActive} AND subdomain = planned.name AND CASE
            WHEN planned.v4 IS NULL THEN released_at IS NOT NULL
            ELSE released_at IS NULL AND planned.v4 = coalesce(load_balancer_ip, '')
                AND planned.v6 IS NOT DISTINCT FROM load_balancer_ipv6
                AND (dns_written IS NULL OR planned.console IS NOT DISTINCT FROM console_load_balancer_ip)
        END
        """;

    private const string SetRecordSets = """
        dns_written = string_to_array(planned.written, chr(10)), dns_published = planned.published,
        console_load_balancer_ip = planned.console
        """;

    private const string SetProblem = "dns_problem = planned.problem, dns_detail = planned.detail";
    private const string StayPending = "coalesce(dns_pending_since, now())";

    /// <summary>The store from which rows were last loaded. What is recorded of them is confirmed in that one alone.</summary>
    public StoreIdentity Identity { get; private set; } = new("");

    private StoreConnection Connection => held.Connection;

    /// <summary>The active names, or those among the given ones. Those that have waited longest come first.</summary>
    public Task<List<Allocation>> LoadAsync(IReadOnlySet<string>? subdomains, CancellationToken ct) => LoadAsync(
        $"SELECT {Columns} FROM store.pool_allocations WHERE {IsActive} AND {IsAmong} ORDER BY dns_pending_since",
        [held.Pool, subdomains?.ToArray()],
        ct);

    public Task<List<Allocation>> LoadWithReservationsAsync(CancellationToken ct) =>
        LoadAsync($"SELECT {Columns} FROM store.pool_allocations WHERE pool_domain = $1", [held.Pool], ct);

    public async Task<HashSet<string>> PendingAsync(CancellationToken ct) =>
    [
        .. await Connection.QueryAsync(
            $"SELECT subdomain FROM store.pool_allocations WHERE {IsPending}", [held.Pool], row => row.GetString(0), ct),
    ];

    public Task<bool> HasUntriedAsync(CancellationToken ct) => Connection.ScalarAsync<bool>(
        $"SELECT EXISTS (SELECT FROM store.pool_allocations WHERE {IsPending} AND dns_problem IS NULL)", [held.Pool], ct);

    public async Task<ZoneUse> UseAsync(IReadOnlySet<string>? subdomains, bool withRoom, CancellationToken ct)
    {
        var occupants = await Connection.QueryAsync(
            $"SELECT subdomain, detail FROM store.pool_occupants WHERE pool_domain = $1 AND {IsAmong}",
            [held.Pool, subdomains?.ToArray()],
            row => (row.GetString(0), row.GetString(1)),
            ct);
        const string Others = "SELECT other_records FROM store.pool_zones WHERE pool_domain = $1";
        var others = withRoom ? await Connection.QueryAsync(Others, [held.Pool], row => (int?)row.GetInt32(0), ct) : [];
        return new ZoneUse(others.SingleOrDefault(), occupants.ToDictionary());
    }

    public Task RecordUseAsync(ZoneUse before, ZoneUse after, CancellationToken ct)
    {
        const string Record = """
            WITH gone AS (DELETE FROM store.pool_occupants WHERE pool_domain = $1 AND subdomain = ANY($2)),
            seen AS (
                INSERT INTO store.pool_occupants SELECT $1, * FROM unnest($3, $4)
                ON CONFLICT (pool_domain, subdomain) DO UPDATE SET detail = excluded.detail)
            INSERT INTO store.pool_zones SELECT $1, $5::integer WHERE $5 IS NOT NULL
            ON CONFLICT (pool_domain) DO UPDATE SET other_records = $5
            """;
        var gone = before.Occupants.Keys.Except(after.Occupants.Keys).ToArray();
        var seen = after.Occupants.Except(before.Occupants).ToList().ToColumns(entry => entry.Key, entry => entry.Value);
        return Connection.ExecuteAsync(Record, [held.Pool, gone, .. seen, after.OtherRecords], ct);
    }

    /// <summary>Makes records ours before they are written, so that a crash cannot orphan them.</summary>
    /// <returns>False if a name has changed meanwhile, and the write must be planned again.</returns>
    public async Task<bool> RecordIntentAsync(IReadOnlyList<NamePlan> plans, CancellationToken ct) =>
        plans.Count == await UpdateAsync(
            $"{SetRecordSets}, dns_pending_since = {StayPending}",
            plans,
            plan => (plan.Desired.Written.Union([plan.Wanted!]), plan.Desired.Published),
            ct);

    /// <summary>For a write that certainly had no effect: whatever is at its hosts is someone else's.</summary>
    public Task RetractIntentAsync(IReadOnlyList<NamePlan> plans, CancellationToken ct) =>
        UpdateAsync(SetRecordSets, plans, SetsAsStored, ct);

    /// <summary>The names have their wanted sets, except for any hosts that their problem names.</summary>
    public Task RecordServedAsync(IReadOnlyList<NamePlan> plans, bool forgetOlderSets, CancellationToken ct) => UpdateAsync(
        $"""
        {SetRecordSets}, {SetProblem}, confirmed_in = $10,
        dns_pending_since = CASE WHEN planned.problem IS NOT NULL THEN {StayPending} END
        """,
        plans,
        plan => (forgetOlderSets ? [plan.Wanted!] : plan.Desired.Written.Union([plan.Wanted!]), plan.Wanted),
        ct);

    public Task RecordProblemsAsync(IReadOnlyList<NamePlan> plans, CancellationToken ct) =>
        UpdateAsync($"{SetProblem}, dns_pending_since = {StayPending}", plans, SetsAsStored, ct);

    public Task FreeAsync(IReadOnlyList<NamePlan> plans, CancellationToken ct)
    {
        const string Free = $"""
            WITH freed AS (DELETE FROM store.pool_allocations USING {Planned} WHERE {IsAsPlanned} RETURNING subdomain)
            {History.Insert} SELECT $1, subdomain, '{HistoryActions.Freed}', '{History.ThePool}', NULL FROM freed
            """;
        return ForEachAsync(Free, plans, SetsAsStored, ct);
    }

    private static (IEnumerable<RecordSet>, RecordSet?) SetsAsStored(NamePlan plan) =>
        (plan.Desired.Written, plan.Desired.Published);

    /// <summary>A dump can be loaded in the middle of a pass, so the store is identified after each load.</summary>
    private async Task<List<Allocation>> LoadAsync(string sql, object?[] values, CancellationToken ct)
    {
        var loaded = await rows.QueryAsync(Connection, sql, values, ct);
        Identity = await StoreIdentity.ReadAsync(Connection, ct);
        return loaded.ConvertAll(WithRestoreRisk);
    }

    private Allocation WithRestoreRisk(Allocation row)
    {
        // Nearly every row has no risk, and is not worth copying.
        var risk = Identity.RiskOf(row.ConfirmedIn);
        return risk == row.RestoreRisk ? row : row with { RestoreRisk = risk };
    }

    private Task<int> UpdateAsync(string changes, IReadOnlyList<NamePlan> plans, SetsOf sets, CancellationToken ct) =>
        ForEachAsync($"UPDATE store.pool_allocations SET {changes} FROM {Planned} WHERE {IsAsPlanned}", plans, sets, ct);

    private async Task<int> ForEachAsync(string sql, IReadOnlyList<NamePlan> plans, SetsOf sets, CancellationToken ct)
    {
        if (plans.Count == 0)
        {
            return 0;
        }

        var columns = plans.ToColumns(
            plan => plan.Subdomain,
            plan => plan.Desired.Addresses?.V4,
            plan => plan.Desired.Addresses?.V6,
            plan => plan.Desired.Addresses?.Console,
            plan => string.Join('\n', sets(plan).Written),
            plan => sets(plan).Published?.ToString(),
            plan => plan.Problem?.Kind.ToString(),
            plan => plan.Problem?.Detail);
        return await Connection.ExecuteAsync(sql, [held.Pool, .. columns, Identity.Text], ct);
    }

    private delegate (IEnumerable<RecordSet> Written, RecordSet? Published) SetsOf(NamePlan plan);
}
