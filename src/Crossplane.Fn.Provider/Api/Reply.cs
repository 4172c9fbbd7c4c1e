using Crossplane.Fn.Allocator.Store;

namespace Crossplane.Fn.Provider.Api;

internal sealed record Reply(int Status, Body Body)
{
    /// <summary>For a 202: what is pending will not finish by itself.</summary>
    public bool NeedsAPerson { get; init; }

    public static implicit operator Reply(AllocationRefusal refusal)
    {
        var (status, code) = Describe(refusal.Reason);
        return Error(status, code, refusal.Detail);
    }

    public static Reply Error(int status, string code, string detail) => new(status, new ErrorBody(code, detail));

    public static (int Status, string Code) Describe(RefusalReason reason) => reason switch
    {
        RefusalReason.InvalidFormat => (422, "invalid-format"),
        RefusalReason.UnsupportedPool => (422, "unsupported-pool"),
        RefusalReason.Reserved => (422, "reserved"),
        RefusalReason.MissingAddress => (422, "missing-lb-ip"),
        RefusalReason.InvalidAddress => (422, "invalid-lb-ip"),
        RefusalReason.InvalidField => (422, "invalid-field"),
        RefusalReason.Conflict => (409, "conflict"),
        RefusalReason.Releasing => (409, "releasing"),
        RefusalReason.ZoneFull => (409, "zone-full"),
        RefusalReason.DnsConflict => (409, "dns-conflict"),
        RefusalReason.AlreadyActive => (409, "already-active"),
        RefusalReason.HeldByClaim => (409, "held-by-claim"),
        RefusalReason.NotFound => (404, "not-found"),
        RefusalReason.TokenMismatch => (403, "token-mismatch"),
        RefusalReason.Expired => (410, "reservation-expired"),
        RefusalReason.TooManyReservations => (429, "too-many-reservations"),
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };
}
