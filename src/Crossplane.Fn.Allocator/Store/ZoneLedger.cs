using Crossplane.Fn.Pool;
using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>
/// What the DNS routine reads from the store and records in it. A row that has changed since it was read is left alone.
/// </summary>
internal sealed class ZoneLedger(ZoneLock held)
{
    private const string IsActive = "pool_domain = $1 AND state = 'active'";
    private const string IsPending = $"{IsActive} AND dns_pending_since IS NOT NULL";
    private const string Planned = "unnest($2, $3, $4, $5) AS planned (name, address, first, second)";

    private const string IsAsPlanned = $"""
        {IsActive} AND subdomain = planned.name
        AND planned.address IS NOT DISTINCT FROM CASE WHEN released_at IS NULL THEN coalesce(load_balancer_ip, '') END
        """;

    /// <summary>The active names, those that have waited longest first.</summary>
    public Task<List<Allocation>> LoadAsync(bool onlyPending, CancellationToken ct) => held.Connection.AllocationsAsync(
        $"SELECT {Columns} FROM pool_allocations WHERE {(onlyPending ? IsPending : IsActive)} ORDER BY dns_pending_since",
        [held.Pool],
        ct);

    public Task<bool> HasUntriedAsync(CancellationToken ct) => held.Connection.ScalarAsync<bool>(
        $"SELECT EXISTS (SELECT FROM pool_allocations WHERE {IsPending} AND dns_problem IS NULL)", [held.Pool], ct);

    /// <summary>Null until the zone has been read.</summary>
    public async Task<int?> OtherRecordsAsync(CancellationToken ct) => (await held.Connection.QueryAsync(
        "SELECT other_records FROM pool_zones WHERE pool_domain = $1", [held.Pool], row => (int?)row.GetInt32(0), ct))
        .SingleOrDefault();

    public Task RecordOtherRecordsAsync(int count, CancellationToken ct) => held.Connection.ExecuteAsync(
        "INSERT INTO pool_zones VALUES ($1, $2) ON CONFLICT (pool_domain) DO UPDATE SET other_records = $2",
        [held.Pool, count],
        ct);

    /// <summary>Makes records ours before they are written, so that a crash cannot orphan them.</summary>
    /// <returns>False if a name has changed meanwhile, and the write must be planned again.</returns>
    public async Task<bool> RecordIntentAsync(IReadOnlyList<NamePlan> plans, CancellationToken ct)
    {
        const string Intend = $"""
            UPDATE pool_allocations
            SET dns_written = array_append(array_remove({Written}, planned.first), planned.first), dns_published = {Published},
                dns_pending_since = coalesce(dns_pending_since, now())
            FROM {Planned} WHERE {IsAsPlanned}
            """;
        return await ForEachAsync(Intend, plans, plan => (plan.Wanted!.ToString(), null), ct) == plans.Count;
    }

    public Task RecordPublishedAsync(IReadOnlyList<NamePlan> plans, bool forgetOlderSets, CancellationToken ct) => ForEachAsync(
        $"""
        UPDATE pool_allocations
        SET dns_written = {(forgetOlderSets ? "ARRAY[planned.first]" : Written)}, dns_published = planned.first,
            dns_pending_since = NULL, dns_problem = NULL, dns_detail = NULL
        FROM {Planned} WHERE {IsAsPlanned}
        """,
        plans,
        plan => (plan.Wanted!.ToString(), null),
        ct);

    public Task RecordProblemsAsync(IReadOnlyList<NamePlan> plans, CancellationToken ct) => ForEachAsync(
        $"""
        UPDATE pool_allocations
        SET dns_problem = planned.first, dns_detail = planned.second, dns_pending_since = coalesce(dns_pending_since, now())
        FROM {Planned} WHERE {IsAsPlanned}
        """,
        plans,
        plan => (plan.Problem!.Kind.ToString(), plan.Problem.Detail),
        ct);

    public Task FreeAsync(IReadOnlyList<NamePlan> plans, CancellationToken ct) =>
        ForEachAsync($"DELETE FROM pool_allocations USING {Planned} WHERE {IsAsPlanned}", plans, _ => (null, null), ct);

    private async Task<int> ForEachAsync(
        string sql, IReadOnlyList<NamePlan> plans, Func<NamePlan, (string? First, string? Second)> values, CancellationToken ct)
    {
        if (plans.Count == 0)
        {
            return 0;
        }

        string?[] Column(Func<NamePlan, string?> value) => [.. plans.Select(value)];
        object[] columns =
        [
            held.Pool,
            Column(plan => plan.Subdomain),
            Column(plan => plan.Desired.Address),
            Column(plan => values(plan).First),
            Column(plan => values(plan).Second),
        ];
        return await held.Connection.ExecuteAsync(sql, columns, ct);
    }
}
