using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;
using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>One name inside a transaction, and the changes that can be made to it. Each adds its entry to the history.</summary>
internal sealed class LockedName(
    StoreConnection connection, AllocationStore store, PoolName name, string actor, StoreIdentity identity, CancellationToken ct)
{
    private const string SetAddresses =
        "load_balancer_ip = $4, load_balancer_ipv6 = $5, console_load_balancer_ip = $6, sovereign_fqdn = $7";

    /// <summary>The row as it was found, even if it has expired.</summary>
    public Allocation? Row { get; private init; }

    public static async Task<LockedName> LockAsync(
        StoreConnection connection, AllocationStore store, PoolName name, string actor, CancellationToken ct)
    {
        // A free name has no row to lock. Where room is limited, the whole pool takes turns, so that counting it is exact.
        var scope = store.Admission.HasLimit ? name.Pool : name.Fqdn;
        var identity = await StoreIdentity.ReadAsync(connection, ct);
        await connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended('pool names ' || $1, 0))", [scope], ct);
        return new LockedName(connection, store, name, actor, identity, ct)
        {
            Row = await store.Rows.QueryAsync(
                connection, $"SELECT {Columns} FROM store.pool_allocations WHERE {IsNamed} FOR UPDATE", name, [], ct),
        };
    }

    public Task<AllocationRefusal?> CheckRoomAsync(Addresses addresses) =>
        store.Admission.CheckRoomAsync(connection, name.Pool, addresses, before: Row?.Addresses, ct);

    /// <summary>Makes a free name active for an owner.</summary>
    public async Task<AllocationResult> InsertAsync(NameRequest request)
    {
        var addresses = request.Addresses;
        var refusal = store.Admission.CheckNewName(name) ?? await CheckRoomAsync(addresses);
        if (refusal is not null)
        {
            return refusal;
        }

        const string Insert = $"""
            INSERT INTO store.pool_allocations (
                pool_domain, subdomain, state, reserved_at, confirmed_in, load_balancer_ip, load_balancer_ipv6,
                console_load_balancer_ip, sovereign_fqdn, created_by, owner, dns_written)
            VALUES ($1, $2, 'active', now(), $3, $4, $5, $6, $7, $8, $9, $10)
            ON CONFLICT DO NOTHING RETURNING {Columns}
            """;
        if (Row is { HasExpired: true })
        {
            await DeleteAsync();
        }

        object?[] values =
        [
            identity.Text,
            .. ValuesOf(addresses, request.SovereignFqdn),
            request.Creator,
            request.Owner,
            TextOf(Row?.Written ?? []),
        ];
        if (await store.Rows.QueryAsync(connection, Insert, name, values, ct) is not { } row)
        {
            return AllocationRefusal.Conflict(name);
        }

        await AddToHistoryAsync(HistoryActions.Committed, addresses.ToString());
        return row;
    }

    /// <summary>Makes a reserved name active.</summary>
    public async Task<AllocationResult> ActivateAsync(Addresses addresses, string? sovereignFqdn)
    {
        const string Changes = $"""
            state = 'active', expires_at = NULL, holder_token = reservation_token, reservation_token = NULL,
            {SetAddresses}, dns_written = $8, dns_pending_since = now()
            """;
        if (await CheckRoomAsync(addresses) is { } full)
        {
            return full;
        }

        await AddToHistoryAsync(HistoryActions.Committed, addresses.ToString());
        return await UpdateAsync(Changes, [.. ValuesOf(addresses, sovereignFqdn), TextOf(Row!.Written)]);
    }

    /// <summary>Undoes <see cref="ActivateAsync"/>.</summary>
    public async Task<Allocation> ReturnToReservedAsync(TimeSpan ttl)
    {
        const string Changes = $"""
            state = 'reserved', expires_at = now() + $4, reservation_token = holder_token, holder_token = NULL,
            load_balancer_ip = NULL, load_balancer_ipv6 = NULL, console_load_balancer_ip = NULL, sovereign_fqdn = NULL,
            dns_written = NULL, {MarkPending}
            """;
        await AddToHistoryAsync(HistoryActions.Uncommitted, Row!.Problem?.Kind.ToString());
        return await UpdateAsync(Changes, [ttl]);
    }

    /// <summary>
    /// Sets an active name's addresses, and has DNS tried afresh unless the name is known to be published there.
    /// </summary>
    public async Task<Allocation> PointAtAsync(Addresses addresses, string? sovereignFqdn)
    {
        var row = Row!;
        if (row.Addresses != addresses)
        {
            await AddToHistoryAsync(HistoryActions.Moved, $"{addresses}, from {ForeignText.Printable($"{row.Addresses}")}");
        }
        else if (row.IsUnconfirmed)
        {
            await AddToHistoryAsync(HistoryActions.Confirmed, addresses.ToString());
        }
        else if (row.IsPublished && row.ConfirmedIn == identity.Text)
        {
            return await UpdateAsync("sovereign_fqdn = $4", [sovereignFqdn]);
        }

        // An inherited row's sets follow from its address, so they are written down before that changes.
        return row.IsInherited && row.Addresses != addresses
            ? await UpdateAsync(
                $"{SetAddresses}, dns_written = ARRAY[$8], dns_published = $8, {MarkPending}",
                [.. ValuesOf(addresses, sovereignFqdn), row.LastPublished!.ToString()])
            : await UpdateAsync($"{SetAddresses}, {MarkPending}", ValuesOf(addresses, sovereignFqdn));
    }

    public async Task<Allocation> SetOwnerAsync(string owner)
    {
        await AddToHistoryAsync(HistoryActions.Adopted, $"from {Row!.Owner ?? Row.CreatedBy}");
        return await UpdateAsync("owner = $4, holder_token = NULL", [owner]);
    }

    /// <summary>
    /// Frees the name at once if no record was ever written for it, and otherwise leaves that to the DNS routine.
    /// </summary>
    public async Task<Allocation> ReleaseAsync(string? reason = null)
    {
        var row = Row!;
        if (!row.IsReleasing || row.IsUnconfirmed)
        {
            await AddToHistoryAsync(HistoryActions.Released, reason);
        }

        if (row.Written is [])
        {
            await DeleteAsync();
            return row;
        }

        const string Release = $"released_at = coalesce(released_at, now()), {MarkPending}";
        return row.IsActive
            ? await UpdateAsync(Release, [])
            : await UpdateAsync($"{Release}, state = 'active', expires_at = NULL, dns_written = $4", [TextOf(row.Written)]);
    }

    private static object?[] ValuesOf(Addresses addresses, string? sovereignFqdn) =>
        [addresses.V4, addresses.V6, addresses.Console, sovereignFqdn];

    private Task<int> AddToHistoryAsync(string action, string? detail) =>
        connection.ExecuteAsync(
            $"{History.Insert} VALUES ($1, $2, $3, $4, $5)", [name.Pool, name.Subdomain, action, actor, detail], ct);

    private Task<int> DeleteAsync() =>
        connection.ExecuteAsync($"DELETE FROM store.pool_allocations WHERE {IsNamed}", [name.Pool, name.Subdomain], ct);

    /// <summary>The values begin at $4. Any change also confirms the name in this store.</summary>
    private async Task<Allocation> UpdateAsync(string changes, object?[] values) =>
        (await store.Rows.QueryAsync(
            connection,
            $"UPDATE store.pool_allocations SET confirmed_in = $3, {changes} WHERE {IsNamed} RETURNING {Columns}",
            name,
            [identity.Text, .. values],
            ct))!;
}
