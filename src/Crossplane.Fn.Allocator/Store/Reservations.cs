using System.Collections.Concurrent;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>What a caller gives to make its name active, or to move it.</summary>
public sealed record Commitment(string? Token, Addresses Addresses, string? SovereignFqdn = null)
{
    /// <summary>An operator's change to an active name, without its token.</summary>
    public bool Force { get; init; }
}

/// <summary>The terms on which a caller gives up a name.</summary>
public sealed record Release
{
    /// <summary>It keeps a release that is repeated from freeing the name's next holder.</summary>
    public string? Token { get; init; }

    /// <summary>Stands in for the token: when the holder that the caller has in mind took the name.</summary>
    public DateTime? ReservedAt { get; init; }

    public bool EvenIfClaimed { get; init; }

    /// <summary>For the history.</summary>
    public string? Reason { get; init; }
}

/// <summary>
/// Names held by callers of the API and the commands: reserved under a token, committed, and released. Each change names its
/// actor, for the history.
/// </summary>
public sealed class Reservations
{
    private readonly ConcurrentDictionary<string, Batcher<ReservationRequest, AllocationResult>> batchers = new();
    private readonly Database database;
    private readonly AllocationStore store;
    private readonly ReservationLimits limits;

    internal Reservations(Database database, AllocationStore store, ReservationLimits limits)
    {
        this.database = database;
        this.store = store;
        this.limits = limits;
    }

    public async Task<AllocationResult> ReserveAsync(PoolName name, string createdBy, string actor, CancellationToken ct)
    {
        if ((store.Admission.CheckNewName(name) ?? Admission.CheckText("createdBy", createdBy)) is { } refusal)
        {
            return refusal;
        }

        var batcher = batchers.GetOrAdd(name.Pool, pool => new(new BatchReserver(database, store, pool, limits).ReserveAsync));
        return await batcher.AskAsync(new ReservationRequest(name, createdBy, actor), ct);
    }

    /// <summary>Makes a reserved name active. Its holder may repeat this, with the same addresses or new ones.</summary>
    public async Task<(Allocation? Allocation, AllocationRefusal? Refusal, bool WasReserved)> CommitAsync(
        PoolName name, Commitment commitment, string actor, CancellationToken ct)
    {
        var wasReserved = false;
        Task<AllocationResult> DecideAsync(LockedName locked)
        {
            wasReserved = locked.Row is { IsActive: false };
            return CommitAsync(locked, name, commitment);
        }

        var result = store.Admission.CheckName(name)
            ?? Admission.CheckAddresses(commitment.Addresses)
            ?? Admission.CheckText("sovereignFQDN", commitment.SovereignFqdn)
            ?? await store.ChangeAsync(name, actor, DecideAsync, ct);
        return (result.Allocation, result.Refusal, wasReserved);
    }

    /// <summary>Takes back a commit that the zone turned down, unless a record has been written for it since.</summary>
    public async Task<bool> TryUncommitAsync(Allocation committed, CancellationToken ct)
    {
        async Task<AllocationResult> DecideAsync(LockedName locked) =>
            locked.Row is { Written: [], Problem.Kind: DnsProblemKind.Conflict or DnsProblemKind.ZoneFull } row
            && row.Token == committed.Token
                ? await locked.ReturnToReservedAsync(limits.Ttl)
                : AllocationRefusal.Conflict(committed.Name);

        return (await store.ChangeAsync(committed.Name, History.ThePool, DecideAsync, ct)).Refusal is null;
    }

    public async Task<AllocationResult> ReleaseAsync(PoolName name, Release release, string actor, CancellationToken ct) =>
        store.Admission.CheckName(name)
        ?? Admission.CheckText("reason", release.Reason)
        ?? await store.ChangeAsync(name, actor, locked => ReleaseAsync(locked, name, release), ct);

    private static bool IsHeldUnder(Allocation? row, string? token) => Guid.TryParse(token, out var given) && given == row?.Token;

    private static async Task<AllocationResult> CommitAsync(LockedName locked, PoolName name, Commitment commitment)
    {
        var isHolder = IsHeldUnder(locked.Row, commitment.Token);
        var isForced = commitment.Force && string.IsNullOrEmpty(commitment.Token);
        return locked.Row switch
        {
            null => AllocationRefusal.NotFound(name),
            { IsReleasing: true } => AllocationRefusal.Releasing(name),
            { Owner: not null } when commitment.Force => AllocationRefusal.HeldByClaim(name),
            { IsActive: true } row when isHolder || isForced => await RecommitAsync(locked, row, commitment),
            { IsActive: true } =>
                new AllocationRefusal(RefusalReason.AlreadyActive, $"{name} is active, and not under this token."),
            { HasExpired: true } =>
                new AllocationRefusal(RefusalReason.Expired, $"The reservation of {name} has run out. Reserve it again."),
            _ when !isHolder => new AllocationRefusal(RefusalReason.TokenMismatch, $"{name} is reserved under another token."),
            _ => await locked.ActivateAsync(commitment.Addresses, commitment.SovereignFqdn),
        };
    }

    private static async Task<AllocationResult> RecommitAsync(LockedName locked, Allocation row, Commitment commitment)
    {
        if (await locked.CheckRoomAsync(commitment.Addresses) is { } full)
        {
            return full;
        }

        return await locked.PointAtAsync(commitment.Addresses, commitment.SovereignFqdn ?? row.SovereignFqdn);
    }

    private static async Task<AllocationResult> ReleaseAsync(LockedName locked, PoolName name, Release release) =>
        locked.Row switch
        {
            null => AllocationRefusal.NotFound(name),
            { Owner: not null } when !release.EvenIfClaimed => AllocationRefusal.HeldByClaim(name),
            var row when !string.IsNullOrEmpty(release.Token) && !IsHeldUnder(row, release.Token) =>
                new AllocationRefusal(RefusalReason.TokenMismatch, $"{name} is held under another token."),
            var row when release.ReservedAt is { } since && since != row.ReservedAt => AllocationRefusal.Conflict(name),
            _ => await locked.ReleaseAsync(release.Reason),
        };
}
