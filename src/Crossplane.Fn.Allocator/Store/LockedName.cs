using Npgsql;
using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>One name inside a transaction, and the changes that can be made to it.</summary>
internal sealed class LockedName(NpgsqlConnection connection, Admission admission, PoolName name, CancellationToken ct)
{
    /// <summary>The row as it was found, even if it has expired.</summary>
    public Allocation? Row { get; private init; }

    public static async Task<LockedName> LockAsync(
        NpgsqlConnection connection, Admission admission, PoolName name, CancellationToken ct)
    {
        // A free name has no row to lock. Where room is limited, the whole pool takes turns, so that counting it is exact.
        var scope = admission.HasLimit ? name.Pool : name.Fqdn;
        await connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended('pool names ' || $1, 0))", [scope], ct);
        return new LockedName(connection, admission, name, ct)
        {
            Row = await connection.AllocationAsync(
                $"SELECT {Columns} FROM pool_allocations WHERE {IsNamed} FOR UPDATE", name, [], ct),
        };
    }

    /// <summary>Makes a free name active for an owner.</summary>
    public async Task<AllocationResult> InsertAsync(NameRequest request)
    {
        if (await admission.CheckRoomAsync(connection, name.Pool, ct) is { } full)
        {
            return full;
        }

        const string Insert = $"""
            INSERT INTO pool_allocations
                (pool_domain, subdomain, state, reserved_at, load_balancer_ip, sovereign_fqdn, created_by, owner, dns_written)
            VALUES ($1, $2, 'active', now(), $3, $4, $5, $6, ARRAY[]::text[])
            ON CONFLICT DO NOTHING RETURNING {Columns}
            """;
        if (Row is { HasExpired: true })
        {
            await DeleteAsync();
        }

        object?[] values = [request.Address, request.SovereignFqdn, request.Creator, request.Owner];
        var row = await connection.AllocationAsync(Insert, name, values, ct);
        return row is null ? AllocationRefusal.Conflict(name) : row;
    }

    /// <summary>Makes a reserved name active.</summary>
    public async Task<AllocationResult> ActivateAsync(string address, string? sovereignFqdn)
    {
        const string Changes = """
            state = 'active', expires_at = NULL, holder_token = reservation_token, reservation_token = NULL,
            load_balancer_ip = $3, sovereign_fqdn = $4, dns_written = '{}', dns_pending_since = now()
            """;
        return await admission.CheckRoomAsync(connection, name.Pool, ct) is { } full
            ? full
            : await UpdateAsync(Changes, address, sovereignFqdn);
    }

    /// <summary>Undoes <see cref="ActivateAsync"/>.</summary>
    public Task<Allocation> ReturnToReservedAsync(TimeSpan ttl) => UpdateAsync(
        $"""
        state = 'reserved', expires_at = now() + $3, reservation_token = holder_token, holder_token = NULL,
        load_balancer_ip = NULL, sovereign_fqdn = NULL, dns_written = NULL, {MarkPending}
        """,
        ttl);

    /// <summary>Sets an active name's address, and has DNS tried afresh unless the name is already published there.</summary>
    public Task<Allocation> PointAtAsync(string address, string? sovereignFqdn) =>
        Row is { IsPublished: true } && Row.Address == address
            ? UpdateAsync("sovereign_fqdn = $3", [sovereignFqdn])
            : UpdateAsync(
                $"""
                load_balancer_ip = $3, sovereign_fqdn = $4,
                dns_written = {Written}, dns_published = {Published}, {MarkPending}
                """,
                address,
                sovereignFqdn);

    public Task<Allocation> SetOwnerAsync(string owner) => UpdateAsync("owner = $3, holder_token = NULL", owner);

    /// <summary>
    /// Frees the name at once if no record was ever written for it, and otherwise leaves that to the DNS routine.
    /// </summary>
    public async Task<Allocation> ReleaseAsync()
    {
        if (Row!.Written is not [])
        {
            return await UpdateAsync($"released_at = coalesce(released_at, now()), {MarkPending}");
        }

        await DeleteAsync();
        return Row;
    }

    private Task<int> DeleteAsync() =>
        connection.ExecuteAsync($"DELETE FROM pool_allocations WHERE {IsNamed}", [name.Pool, name.Subdomain], ct);

    private async Task<Allocation> UpdateAsync(string changes, params object?[] values) =>
        (await connection.AllocationAsync(
            $"UPDATE pool_allocations SET {changes} WHERE {IsNamed} RETURNING {Columns}", name, values, ct))!;
}
