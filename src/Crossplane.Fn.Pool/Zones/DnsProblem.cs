namespace Crossplane.Fn.Pool;

/// <summary>These names are stored, so they never change.</summary>
public enum DnsProblemKind
{
    /// <summary>Someone else's record is in the way.</summary>
    Conflict,
    ZoneFull,
    InvalidAddress,

    /// <summary>The DNS host did not answer, or asked us to come back.</summary>
    Unavailable,

    /// <summary>The DNS host, or a safeguard of ours, turned the call down.</summary>
    Refused,

    /// <summary>The domain is parked, forwarded or served elsewhere.</summary>
    WrongMode,
    Unreadable,

    /// <summary>A write was acknowledged, and reading back did not show it.</summary>
    NotStored,
}

/// <summary>Why DNS does not match the store. The detail is for people, and holds no secret.</summary>
public sealed record DnsProblem(DnsProblemKind Kind, string Detail)
{
    public static DnsProblem ZoneFull(string pool, RecordLayout layout, int limit, int otherRecords)
    {
        var names = Math.Max(0, limit - otherRecords) / layout.RecordCount;
        var compact = layout == RecordLayout.Compact ? "" : "set PDM_RECORD_LAYOUT=compact, ";
        return new(
            DnsProblemKind.ZoneFull,
            $"{pool} is full: it can hold {limit} records, {otherRecords} are not the pool's, and a name needs "
            + $"{layout.RecordCount}, so {names} names fit. Release a name, delete other records, {compact}"
            + "or move the pool to PowerDNS.");
    }
}
