using Crossplane.Fn.Pool;
using static Crossplane.Fn.Allocator.Store.AllocationRows;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>What a caller gives to make its name active, or to move it.</summary>
public sealed record Commitment(string? Token, string? Address, string? SovereignFqdn = null)
{
    /// <summary>An operator's change to an active name, without its token.</summary>
    public bool Force { get; init; }
}

/// <summary>Names held by callers of the API and the commands: reserved under a token, committed, and released.</summary>
public sealed class Reservations
{
    private readonly Database database;
    private readonly AllocationStore store;
    private readonly TimeSpan ttl;

    internal Reservations(Database database, AllocationStore store, TimeSpan ttl)
    {
        this.database = database;
        this.store = store;
        this.ttl = ttl;
    }

    public async Task<AllocationResult> ReserveAsync(PoolName name, string createdBy, CancellationToken ct)
    {
        if ((store.Admission.CheckNewName(name) ?? Admission.CheckText("createdBy", createdBy)) is { } refusal)
        {
            return refusal;
        }

        await using var connection = await database.OpenAsync(ct);
        if (await store.Admission.CheckRoomAsync(connection, name.Pool, ct) is { } full)
        {
            return await connection.FindHeldAsync(name, ct) is null ? full : AllocationRefusal.Conflict(name);
        }

        const string Reserve = $"""
            INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, expires_at, reservation_token, created_by)
            VALUES ($1, $2, 'reserved', now(), now() + $3, $4, $5)
            ON CONFLICT (pool_domain, subdomain) DO UPDATE
            SET reserved_at = now(), expires_at = now() + $3, reservation_token = $4, created_by = $5 WHERE {IsExpired}
            RETURNING {Columns}
            """;
        var row = await connection.AllocationAsync(Reserve, name, [ttl, Guid.NewGuid(), createdBy], ct);
        return row is null ? AllocationRefusal.Conflict(name) : row;
    }

    /// <summary>Makes a reserved name active. Its holder may repeat this, with the same address or a new one.</summary>
    public async Task<(Allocation? Allocation, AllocationRefusal? Refusal, bool WasReserved)> CommitAsync(
        PoolName name, Commitment commitment, CancellationToken ct)
    {
        var wasReserved = false;
        Task<AllocationResult> DecideAsync(LockedName locked)
        {
            wasReserved = locked.Row is { IsActive: false };
            return CommitAsync(locked, name, commitment);
        }

        var result = store.Admission.CheckName(name)
            ?? Admission.CheckAddress(commitment.Address)
            ?? Admission.CheckText("sovereignFQDN", commitment.SovereignFqdn)
            ?? await store.ChangeAsync(name, DecideAsync, ct);
        return (result.Allocation, result.Refusal, wasReserved);
    }

    /// <summary>Takes back a commit that the zone turned down, unless a record has been written for it since.</summary>
    public async Task<bool> TryUncommitAsync(Allocation committed, CancellationToken ct)
    {
        async Task<AllocationResult> DecideAsync(LockedName locked) =>
            locked.Row is { Written: [], Problem.Kind: DnsProblemKind.Conflict or DnsProblemKind.ZoneFull } row
            && row.Token == committed.Token
                ? await locked.ReturnToReservedAsync(ttl)
                : AllocationRefusal.Conflict(committed.Name);

        return (await store.ChangeAsync(committed.Name, DecideAsync, ct)).Refusal is null;
    }

    /// <summary>A token is optional. It keeps a release that is repeated from freeing the name's next holder.</summary>
    public async Task<AllocationResult> ReleaseAsync(
        PoolName name, bool evenIfClaimed, CancellationToken ct, string? token = null) =>
        store.Admission.CheckName(name) ?? await store.ChangeAsync(
            name,
            async locked => locked.Row switch
            {
                null => AllocationRefusal.NotFound(name),
                { Owner: not null } when !evenIfClaimed => AllocationRefusal.HeldByClaim(name),
                var row when !string.IsNullOrEmpty(token) && !IsHeldUnder(row, token) =>
                    new AllocationRefusal(RefusalReason.TokenMismatch, $"{name} is held under another token."),
                _ => await locked.ReleaseAsync(),
            },
            ct);

    private static bool IsHeldUnder(Allocation? row, string? token) => Guid.TryParse(token, out var given) && given == row?.Token;

    private static async Task<AllocationResult> CommitAsync(LockedName locked, PoolName name, Commitment commitment)
    {
        var isHolder = IsHeldUnder(locked.Row, commitment.Token);
        return locked.Row switch
        {
            null => AllocationRefusal.NotFound(name),
            { IsReleasing: true } => AllocationRefusal.Releasing(name),
            { Owner: not null } when commitment.Force => AllocationRefusal.HeldByClaim(name),
            { IsActive: true } row when isHolder || commitment.Force =>
                await locked.PointAtAsync(commitment.Address!, commitment.SovereignFqdn ?? row.SovereignFqdn),
            { IsActive: true } =>
                new AllocationRefusal(RefusalReason.AlreadyActive, $"{name} is active, and not under this token."),
            { HasExpired: true } =>
                new AllocationRefusal(RefusalReason.Expired, $"The reservation of {name} has run out. Reserve it again."),
            _ when !isHolder => new AllocationRefusal(RefusalReason.TokenMismatch, $"{name} is reserved under another token."),
            _ => await locked.ActivateAsync(commitment.Address!, commitment.SovereignFqdn),
        };
    }
}
