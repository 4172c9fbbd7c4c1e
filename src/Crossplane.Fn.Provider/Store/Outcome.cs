namespace Crossplane.Fn.Provider.Store;

internal enum RefusalReason
{
    InvalidFormat,
    UnsupportedPool,
    Reserved,
    MissingAddress,
    InvalidAddress,
    InvalidField,
    Conflict,
    Releasing,
    ZoneFull,
    DnsConflict,
    NotFound,
    TokenMismatch,
    Expired,
    AlreadyActive,
    HeldByClaim,
}

/// <summary>Why nothing was changed. The detail never says who else holds a name.</summary>
internal sealed record Refusal(RefusalReason Reason, string Detail)
{
    public static Refusal NotFound(PoolName name) => new(RefusalReason.NotFound, $"Nobody holds {name}.");

    public static Refusal Conflict(PoolName name) => new(RefusalReason.Conflict, $"Someone else holds {name}.");

    public static Refusal Releasing(PoolName name) =>
        new(RefusalReason.Releasing, $"{name} has been released, and becomes free once its DNS records are gone.");

    public static Refusal HeldByClaim(PoolName name) =>
        new(RefusalReason.HeldByClaim, $"A Kubernetes claim holds {name}. Change or delete the claim instead.");
}

/// <summary>The allocation that a request left, or else why the request was refused.</summary>
internal sealed record Outcome(Allocation? Allocation, Refusal? Refusal)
{
    public static implicit operator Outcome(Allocation allocation) => new(allocation, null);

    public static implicit operator Outcome(Refusal refusal) => new(null, refusal);
}
