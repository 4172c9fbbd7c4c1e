namespace Crossplane.Fn.Provider.Store;

/// <summary>What a Kubernetes claim asks for.</summary>
/// <param name="Owner">Identifies the claim. It is opaque to the store.</param>
/// <param name="Address">Where the name should point.</param>
/// <param name="SovereignFqdn">Kept for the record only.</param>
/// <param name="CreatedBy">Kept for the record only, when the name is first taken.</param>
/// <param name="Adopt">Whether to take over an active name that no claim owns.</param>
internal sealed record Claim(
    string Owner, string Address, string? SovereignFqdn = null, string? CreatedBy = null, bool Adopt = false)
{
    /// <summary>An earlier spelling of the owner, whose name this claim takes over.</summary>
    public string? FormerOwner { get; init; }

    public string Creator => string.IsNullOrWhiteSpace(CreatedBy) ? "crossplane" : CreatedBy;
}

/// <summary>
/// Names held by Kubernetes claims. The owner is written with the name, so any step can be repeated after a crash.
/// </summary>
internal sealed class Claims(AllocationStore store)
{
    /// <summary>Takes a free name, or brings the claim's own name up to date.</summary>
    public async Task<Outcome> TakeAsync(PoolName name, Claim claim, CancellationToken ct)
    {
        var refusal = store.Admission.CheckNewName(name)
            ?? Admission.CheckAddress(claim.Address)
            ?? Admission.CheckText("sovereignFQDN", claim.SovereignFqdn)
            ?? Admission.CheckText("createdBy", claim.CreatedBy);
        if (refusal is not null)
        {
            return refusal;
        }

        // Nearly every call is a poll that changes nothing, and should not even lock a row.
        return Unchanged(await store.FindAsync(name, ct), claim)
            ?? await store.ChangeAsync(name, locked => TakeAsync(locked, claim), ct);
    }

    /// <summary>Starts removing the name's records. The name is free once they are gone.</summary>
    public async Task<Outcome> ReleaseAsync(PoolName name, string owner, CancellationToken ct) =>
        store.Admission.CheckName(name) ?? await store.ChangeAsync(
            name,
            async locked => locked.Row switch
            {
                null or { HasExpired: true } => Refusal.NotFound(name),
                var row when row.Owner != owner => Refusal.Conflict(name),
                { IsReleasing: true } row => row,
                _ => await locked.ReleaseAsync(),
            },
            ct);

    private static async Task<Outcome> TakeAsync(LockedName locked, Claim claim)
    {
        if (locked.Row is not { HasExpired: false } row)
        {
            return await locked.InsertAsync(claim);
        }

        if (Unchanged(row, claim) is { } outcome)
        {
            return outcome;
        }

        if (row.Owner != claim.Owner)
        {
            await locked.SetOwnerAsync(claim.Owner);
        }

        return await locked.PointAtAsync(claim.Address, claim.SovereignFqdn);
    }

    /// <summary>The answer, where giving it needs no write.</summary>
    private static Outcome? Unchanged(Allocation? row, Claim claim) => row switch
    {
        null => null,
        { IsReleasing: true } => Refusal.Releasing(row.Name),
        { IsActive: true, Owner: null } when claim.Adopt => null,
        { Owner: { } owner } when owner == claim.FormerOwner && owner != claim.Owner => null,
        _ when row.Owner != claim.Owner => Refusal.Conflict(row.Name),
        _ when row.Address == claim.Address && row.SovereignFqdn == claim.SovereignFqdn => row,
        _ => (Outcome?)null,
    };
}
