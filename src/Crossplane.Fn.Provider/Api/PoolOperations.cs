using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Provider.Api;

/// <summary>The five operations and their replies, which the routes and the commands share.</summary>
/// <param name="pools">A service that has been started.</param>
/// <param name="patience">How long a commit or a release waits for DNS before it answers that DNS is pending.</param>
internal sealed class PoolOperations(PoolService pools, TimeSpan patience)
{
    public const string LastsUntilFixed = "That lasts until someone removes the cause.";

    private const string StillWorking = "The DNS host has not confirmed the change yet.";

    public async Task<Reply> CheckAsync(PoolName name, CancellationToken ct)
    {
        if (pools.Store.Admission.CheckNewName(name) is { } refusal)
        {
            return new(200, new CheckBody(false, Reply.Describe(refusal.Reason).Code, refusal.Detail, null));
        }

        var availability = await pools.Store.CheckAsync(name, ct);
        var (reason, detail) = availability.State switch
        {
            NameState.Free => (null, null),
            NameState.Releasing => ("active-state", AllocationRefusal.Releasing(name).Detail),
            NameState.Active => ("active-state", $"{name} is in use. Choose another name."),
            NameState.Occupied => (Reply.Describe(RefusalReason.DnsConflict).Code, availability.Occupant),
            _ => ("reserved-state", $"{name} is reserved, and becomes free again unless its holder commits it."),
        };
        return new(200, new CheckBody(reason is null, reason, detail, name.Fqdn));
    }

    public async Task<Reply> ReserveAsync(PoolName name, string createdBy, string actor, CancellationToken ct)
    {
        var (row, refusal) = await pools.Reservations.ReserveAsync(name, createdBy, actor, ct);
        return row is null ? refusal! : new Reply(201, AllocationBody.Of(row) with { ReservationToken = row.Token.ToString() });
    }

    public async Task<Reply> CommitAsync(PoolName name, Commitment commitment, string actor, CancellationToken ct)
    {
        var (committed, refusal, wasReserved) = await pools.Reservations.CommitAsync(name, commitment, actor, ct);
        if (committed is null)
        {
            return refusal!;
        }

        var row = await pools.WaitForDnsAsync(name, patience, ct);
        if (row is null || !IsStillHeld(row, committed))
        {
            return new AllocationRefusal(
                RefusalReason.Conflict, $"Another request changed {name} while this one waited for DNS.");
        }

        // Only a first commit is taken back: after a 202 the caller has been told that the name is theirs.
        if (wasReserved && row.Problem is { Kind: DnsProblemKind.Conflict or DnsProblemKind.ZoneFull } problem
            && await pools.Reservations.TryUncommitAsync(committed, ct))
        {
            return new AllocationRefusal(
                problem.Kind == DnsProblemKind.Conflict ? RefusalReason.DnsConflict : RefusalReason.ZoneFull, problem.Detail);
        }

        if (row.IsPublished)
        {
            return new(200, AllocationBody.Of(row));
        }

        var warning = $"The name is yours, and its DNS records are pending. {OutlookOf(row)} Commit again to check.";
        return Pending(row, AllocationBody.Of(row) with { Warning = warning, Detail = row.Problem?.Detail ?? StillWorking });
    }

    public async Task<Reply> ReleaseAsync(PoolName name, Release release, string actor, CancellationToken ct)
    {
        var (released, refusal) = await pools.Reservations.ReleaseAsync(name, release, actor, ct);
        if (released is null)
        {
            return refusal!;
        }

        var freed = AllocationBody.Of(released);
        if (released.IsReleasing && await pools.WaitForDnsAsync(name, patience, ct) is { IsReleasing: true } row)
        {
            var warning = $"The name is released, and stays unavailable until its DNS records are gone. {OutlookOf(row)} "
                + "Poll 'check' or 'list', because another release without the token could hit the name's next holder.";
            return Pending(row, new ReleaseBody(freed, warning, row.Problem?.Detail ?? StillWorking));
        }

        return new(200, new ReleaseBody(freed) { LeftBehind = (await pools.Store.CheckAsync(name, ct)).Occupant });
    }

    public async Task<Reply> ListAsync(string pool, CancellationToken ct)
    {
        if (pools.Store.Admission.CheckPool(pool) is { } refusal)
        {
            return refusal;
        }

        return new(200, new ListBody(pool, await ListAllocationsAsync(pools, pool, ct)));
    }

    /// <summary>For a pool that is known to be managed here.</summary>
    public static async Task<List<AllocationBody>> ListAllocationsAsync(PoolService pools, string pool, CancellationToken ct) =>
        (await pools.Store.ListAsync(pool, ct)).ConvertAll(row =>
            AllocationBody.Of(row) with { Dns = DnsStateOf(row), Owner = row.Owner, Detail = row.Problem?.Detail });

    private static string? DnsStateOf(Allocation row) => row switch
    {
        { IsActive: false } => null,
        { IsReleasing: true } => "releasing",
        { IsPublished: true } => "published",
        _ => "pending",
    };

    /// <summary>A name that was freed and taken again has another time of reservation.</summary>
    private static bool IsStillHeld(Allocation row, Allocation committed) =>
        row is { IsActive: true, IsReleasing: false } && row.ReservedAt == committed.ReservedAt;

    private static string OutlookOf(Allocation row) =>
        row.Problem is { NeedsAPerson: true } ? LastsUntilFixed : "That ends unaided.";

    private static Reply Pending(Allocation row, Body body) =>
        new(202, body) { NeedsAPerson = row.Problem?.NeedsAPerson == true };
}
