namespace Crossplane.Fn.Allocator.Store;

public enum RefusalReason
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
    TooManyReservations,
}

/// <summary>Why nothing was changed. The detail never says who else holds a name.</summary>
public sealed record AllocationRefusal(RefusalReason Reason, string Detail)
{
    public static AllocationRefusal NotFound(PoolName name) => new(RefusalReason.NotFound, $"Nobody holds {name}.");

    public static AllocationRefusal Conflict(PoolName name) => new(RefusalReason.Conflict, $"Someone else holds {name}.");

    public static AllocationRefusal Releasing(PoolName name) =>
        new(RefusalReason.Releasing, $"{name} has been released, and becomes free once its DNS records are gone.");

    public static AllocationRefusal HeldByClaim(PoolName name) =>
        new(RefusalReason.HeldByClaim, $"A Kubernetes claim holds {name}. Change or delete the claim instead.");
}
