using Crossplane.Fn.Allocator.Sql;
using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

/// <param name="Name">It has passed <see cref="Admission.CheckNewName"/>.</param>
/// <param name="CreatedBy">Who the caller says that it is.</param>
/// <param name="Actor">Where the request came from.</param>
internal sealed record ReservationRequest(PoolName Name, string CreatedBy, string Actor);

/// <summary>How long reservations last, and how many a pool may have open. Null is any number.</summary>
internal sealed record ReservationLimits(TimeSpan Ttl, int? MostOpen);

/// <summary>Grants the reservations of one pool, as many in one transaction as have arrived together.</summary>
internal sealed class BatchReserver(Database database, AllocationStore store, string pool, ReservationLimits limits)
{
    // A row without confirmed_in is pool-domain-manager's. One that has expired stays so, and its zone passes to the new holder.
    private const string Reserve = $"""
        WITH asked AS (SELECT * FROM unnest($3, $4, $5, $6) AS asked (name, creator, actor, token)),
        reserved AS (
            INSERT INTO store.pool_allocations
                (pool_domain, subdomain, state, reserved_at, expires_at, reservation_token, created_by, confirmed_in)
            SELECT $1, name, 'reserved', now(), now() + $2, token, creator, '{StoreIdentity.OfReservation}'
            FROM asked ORDER BY name
            ON CONFLICT (pool_domain, subdomain) DO UPDATE
            SET reserved_at = now(), expires_at = now() + $2, reservation_token = excluded.reservation_token,
                created_by = excluded.created_by
            WHERE {IsExpired}
            RETURNING subdomain, reserved_at, expires_at),
        noted AS (
            {History.Insert}
            SELECT $1, name, '{HistoryActions.Reserved}', actor, 'for ' || creator FROM reserved JOIN asked ON name = subdomain)
        SELECT * FROM reserved
        """;

    // The batch serves many callers, so none of them may cancel it.
    private static CancellationToken Uncancellable => CancellationToken.None;

    public async Task<List<AllocationResult>> ReserveAsync(List<ReservationRequest> requests)
    {
        await using var connection = await database.OpenAsync(Uncancellable);
        var remaining = await LockAndCountRemainingAsync(connection);
        var full = await store.Admission.CheckRoomAsync(connection, pool, addresses: null, before: null, Uncancellable);
        var subdomains = requests.ConvertAll(request => request.Name.Subdomain);
        var found = await Availability.ReadAsync(connection, pool, subdomains, Uncancellable);

        var granted = new Dictionary<string, ReservationRequest>();
        AllocationRefusal? Check(PoolName name, Availability availability)
        {
            if (availability.State == NameState.Occupied)
            {
                return new(RefusalReason.DnsConflict, availability.Occupant!);
            }

            if (availability.State != NameState.Free || granted.ContainsKey(name.Subdomain))
            {
                return AllocationRefusal.Conflict(name);
            }

            return full ?? (granted.Count >= remaining ? TooMany() : null);
        }

        var refusals = new List<AllocationRefusal?>();
        foreach (var (request, availability) in requests.Zip(found))
        {
            var refusal = Check(request.Name, availability);
            refusals.Add(refusal);
            if (refusal is null)
            {
                granted[request.Name.Subdomain] = request;
            }
        }

        var reserved = await InsertAsync(connection, [.. granted.Values]);
        if (remaining is not null)
        {
            await connection.CommitAsync(Uncancellable);
        }

        return [.. requests.Zip(refusals, (request, refusal) => ResultOf(request, refusal, reserved))];
    }

    // A name can go to someone else between the look and the insert.
    private static AllocationResult ResultOf(
        ReservationRequest request, AllocationRefusal? refusal, Dictionary<string, Allocation> reserved) =>
        refusal is null && reserved.TryGetValue(request.Name.Subdomain, out var allocation)
            ? allocation
            : refusal ?? AllocationRefusal.Conflict(request.Name);

    /// <summary>Where there is a limit, begins a transaction in which nobody else reserves, and says how many more fit.</summary>
    private async Task<int?> LockAndCountRemainingAsync(StoreConnection connection)
    {
        if (limits.MostOpen is not { } most)
        {
            return null;
        }

        const string Open = """
            SELECT count(*)::integer FROM store.pool_allocations
            WHERE pool_domain = $1 AND state = 'reserved' AND expires_at > now()
            """;
        await connection.BeginAsync(Uncancellable);
        await connection.ExecuteAsync(
            "SELECT pg_advisory_xact_lock(hashtextextended('pool reservations ' || $1, 0))", [pool], Uncancellable);
        return most - await connection.ScalarAsync<int>(Open, [pool], Uncancellable);
    }

    private async Task<Dictionary<string, Allocation>> InsertAsync(StoreConnection connection, List<ReservationRequest> requests)
    {
        if (requests is [])
        {
            return [];
        }

        var tokens = requests.ConvertAll(_ => Guid.NewGuid()).ToArray();
        var columns = requests.ToColumns(
            request => request.Name.Subdomain, request => request.CreatedBy, request => request.Actor);
        var asked = requests.Zip(tokens).ToDictionary(pair => pair.First.Name.Subdomain);
        var rows = await connection.QueryAsync(
            Reserve,
            [pool, limits.Ttl, .. columns, tokens],
            row =>
            {
                var (request, token) = asked[row.GetString(0)];
                return new Allocation(request.Name, IsActive: false, row.GetDateTime(1), request.CreatedBy)
                {
                    ExpiresAt = row.GetDateTime(2),
                    Token = token,
                };
            },
            Uncancellable);
        return rows.ToDictionary(row => row.Name.Subdomain);
    }

    private AllocationRefusal TooMany() => new(
        RefusalReason.TooManyReservations,
        $"{pool} has {limits.MostOpen} open reservations, which is all that PDM_MAX_RESERVATIONS allows. "
        + "Commit or release one, or wait until one expires.");
}
