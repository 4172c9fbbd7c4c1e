namespace Crossplane.Fn.Pool;

/// <summary>These names are stored, so they never change.</summary>
public enum DnsProblemKind
{
    /// <summary>Someone else's record or zone is in the way.</summary>
    Conflict,
    ZoneFull,
    InvalidAddress,

    /// <summary>The DNS host did not answer, or asked us to come back.</summary>
    Unavailable,

    /// <summary>The DNS host, or a safeguard of ours, turned the call down.</summary>
    Refused,

    /// <summary>The domain is missing, parked, forwarded or served elsewhere.</summary>
    WrongMode,
    Unreadable,

    /// <summary>A write was acknowledged, and reading back did not show it.</summary>
    NotStored,

    /// <summary>The store may be from a backup, so its word alone does not bring a name back or remove one.</summary>
    Unconfirmed,
}

/// <summary>Why DNS does not match the store. The detail is for people, and holds no secret.</summary>
public sealed record DnsProblem(DnsProblemKind Kind, string Detail)
{
    /// <summary>Trying again will not end it: somebody has to do what the detail says.</summary>
    public bool NeedsAPerson => Kind is not (DnsProblemKind.Unavailable or DnsProblemKind.Unreadable);

    public static DnsProblem ZoneFull(string pool, PoolRules rules, int otherRecords, int needed)
    {
        var names = Math.Max(0, rules.RecordLimit!.Value - otherRecords) / needed;
        var compact = rules.Layout == RecordLayout.Compact ? "" : "set PDM_RECORD_LAYOUT=compact, ";
        return new(
            DnsProblemKind.ZoneFull,
            $"{pool} is full: it can hold {rules.RecordLimit} records, {otherRecords} are not the pool's, and such a name needs "
            + $"{needed}, so {names} names fit. Release a name, delete other records, {compact}or move the pool to PowerDNS.");
    }
}
