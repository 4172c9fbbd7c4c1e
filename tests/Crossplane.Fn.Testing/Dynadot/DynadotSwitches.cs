namespace Crossplane.Fn.Testing;

public enum OtherAppendFlag
{
    Replace,
    Append,
    Refuse,
}

public enum IdenticalRow
{
    Duplicate,
    Ignore,
    Refuse,
}

public enum OverCap
{
    DropExcess,
    Refuse,
    StoreAndHide,
}

/// <summary>What Dynadot's documents and recorded replies leave open. The defaults are the harsh readings.</summary>
public sealed record DynadotSwitches
{
    public OtherAppendFlag OtherAppendFlag { get; init; }

    public IdenticalRow IdenticalRow { get; init; }

    public bool RefuseSecondValue { get; init; }

    /// <summary>Null keeps the zone's TTL.</summary>
    public int? TtlWhenOmitted { get; init; } = 86400;

    public bool AcceptUpperCaseTypes { get; init; }

    public bool RequireApexRecord { get; init; }

    public bool EmptyWriteWipes { get; init; }

    public bool RefuseInvalidRows { get; init; }

    public bool WildcardIsInvalid { get; init; }

    /// <summary>An address that the account does not accept in a record.</summary>
    public string? InvalidAddress { get; init; }

    /// <summary>REST answers 429 unless the excess is stored.</summary>
    public OverCap OverCap { get; init; }

    public bool SubListIsAlias { get; init; }

    /// <summary>REST reads a write's rows from sub_list alone, as one client reports of its account.</summary>
    public bool WantsSubList { get; init; }

    public bool RefuseDeleteWithoutMatch { get; init; }

    public bool DeleteAllDuplicates { get; init; }

    public bool RefuseWriteInOtherMode { get; init; }

    public bool HttpStatusFollowsCode { get; init; }

    public bool RefuseLongUrls { get; init; }

    /// <summary>Every switch in every position, one at a time.</summary>
    public static IReadOnlyDictionary<string, DynadotSwitches> EachSetting { get; } = new Dictionary<string, DynadotSwitches>
    {
        ["defaults"] = new(),
        ["any flag appends"] = new() { OtherAppendFlag = OtherAppendFlag.Append },
        ["other flags refused"] = new() { OtherAppendFlag = OtherAppendFlag.Refuse },
        ["identical row ignored"] = new() { IdenticalRow = IdenticalRow.Ignore },
        ["identical row refused"] = new() { IdenticalRow = IdenticalRow.Refuse },
        ["second value refused"] = new() { RefuseSecondValue = true },
        ["omitted TTL is 300"] = new() { TtlWhenOmitted = 300 },
        ["omitted TTL is kept"] = new() { TtlWhenOmitted = null },
        ["upper case accepted"] = new() { AcceptUpperCaseTypes = true },
        ["apex required"] = new() { RequireApexRecord = true },
        ["empty write wipes"] = new() { EmptyWriteWipes = true },
        ["invalid rows refused"] = new() { RefuseInvalidRows = true },
        ["wildcard dropped"] = new() { WildcardIsInvalid = true },
        ["wildcard refused"] = new() { WildcardIsInvalid = true, RefuseInvalidRows = true },
        ["excess refused"] = new() { OverCap = OverCap.Refuse },
        ["excess hidden"] = new() { OverCap = OverCap.StoreAndHide },
        ["sub_list is an alias"] = new() { SubListIsAlias = true },
        ["unmatched delete refused"] = new() { RefuseDeleteWithoutMatch = true },
        ["delete takes all copies"] = new() { DeleteAllDuplicates = true },
        ["other modes refuse writes"] = new() { RefuseWriteInOtherMode = true },
        ["HTTP status follows code"] = new() { HttpStatusFollowsCode = true },
        ["long URLs refused"] = new() { RefuseLongUrls = true },
    };
}
