using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Store;

/// <summary>What an owner, such as a PoolAllocation, asks for.</summary>
/// <param name="Owner">Identifies who asks. It is opaque to the store.</param>
/// <param name="Addresses">Where the name should point.</param>
/// <param name="SovereignFqdn">Kept for the record only.</param>
/// <param name="CreatedBy">Kept for the record only, when the name is first taken.</param>
/// <param name="Adopt">Whether to take over an active name that has no owner.</param>
public sealed record NameRequest(
    string Owner, Addresses Addresses, string? SovereignFqdn = null, string? CreatedBy = null, bool Adopt = false)
{
    /// <summary>An earlier spelling of the owner, whose name this request takes over.</summary>
    public string? FormerOwner { get; init; }

    internal string Creator => string.IsNullOrWhiteSpace(CreatedBy) ? "crossplane" : CreatedBy;
}

/// <summary>
/// Names that have an owner. The owner is written with the name, so any step can be repeated after a crash.
/// </summary>
public sealed class OwnedNames(AllocationStore store)
{
    /// <summary>Takes a free name, or brings the owner's own name up to date.</summary>
    public async Task<AllocationResult> TakeAsync(PoolName name, NameRequest request, CancellationToken ct)
    {
        var refusal = store.Admission.CheckName(name)
            ?? Admission.CheckAddresses(request.Addresses)
            ?? Admission.CheckText("sovereignFQDN", request.SovereignFqdn)
            ?? Admission.CheckText("createdBy", request.CreatedBy);
        if (refusal is not null)
        {
            return refusal;
        }

        // Nearly every call is a poll that changes nothing, and should not even lock a row.
        return AnswerWithoutWriting(await store.FindAsync(name, ct), request)
            ?? await store.ChangeAsync(name, request.Owner, locked => TakeAsync(locked, request), ct);
    }

    /// <summary>Starts removing the name's records. The name is free once they are gone.</summary>
    public async Task<AllocationResult> ReleaseAsync(PoolName name, string owner, CancellationToken ct) =>
        store.Admission.CheckName(name) ?? await store.ChangeAsync(name, owner, locked => ReleaseAsync(locked, name, owner), ct);

    private static async Task<AllocationResult> ReleaseAsync(LockedName locked, PoolName name, string owner) => locked.Row switch
    {
        null or { HasExpired: true } => AllocationRefusal.NotFound(name),
        var row when row.Owner != owner => AllocationRefusal.Conflict(name),
        { IsReleasing: true, IsUnconfirmed: false } row => row,
        _ => await locked.ReleaseAsync(),
    };

    private static async Task<AllocationResult> TakeAsync(LockedName locked, NameRequest request)
    {
        if (locked.Row is not { HasExpired: false } row)
        {
            return await locked.InsertAsync(request);
        }

        if (AnswerWithoutWriting(row, request) is { } result)
        {
            return result;
        }

        if (row.Owner != request.Owner)
        {
            await locked.SetOwnerAsync(request.Owner);
        }

        return await locked.PointAtAsync(request.Addresses, request.SovereignFqdn);
    }

    /// <summary>Null if the request calls for a write.</summary>
    private static AllocationResult? AnswerWithoutWriting(Allocation? row, NameRequest request)
    {
        if (row is null)
        {
            return null;
        }

        if (row.IsReleasing)
        {
            return AllocationRefusal.Releasing(row.Name);
        }

        if (row.Owner != request.Owner)
        {
            return MayTakeOver(row, request) ? null : (AllocationResult)AllocationRefusal.Conflict(row.Name);
        }

        var isUpToDate = !row.IsUnconfirmed && row.Addresses == request.Addresses && row.SovereignFqdn == request.SovereignFqdn;
        return isUpToDate ? (AllocationResult)row : null;
    }

    private static bool MayTakeOver(Allocation row, NameRequest request) =>
        row.Owner is null ? request.Adopt && row.IsActive : row.Owner == request.FormerOwner;
}
