namespace Crossplane.Fn.Testing;

public enum CallKind
{
    Read,
    Append,
    Replace,
    Delete,
}

/// <param name="Kind">What the call asked for.</param>
/// <param name="Domain">Its zone.</param>
/// <param name="IsLegacy">Which API it came through.</param>
/// <param name="Arrived">Since the simulator started.</param>
public sealed record DynadotCall(CallKind Kind, string Domain, bool IsLegacy, TimeSpan Arrived)
{
    public bool IsWrite => Kind != CallKind.Read;
}

/// <summary>What goes wrong with one call.</summary>
public sealed record DynadotFault
{
    /// <summary>The call takes effect, and the connection is then cut.</summary>
    public static DynadotFault LostReply { get; } = new() { CutsConnection = true };

    /// <summary>A read shows the zone as it was before its last change.</summary>
    public static DynadotFault StaleRead { get; } = new() { IsStale = true };

    /// <summary>A write reports success, and stores all but the last of its A records.</summary>
    public static DynadotFault DroppedRow { get; } = new() { DropsRow = true };

    public static DynadotFault Maintenance { get; } = new() { Error = (500, "problem with connection to main server") };

    public static DynadotFault NotJson { get; } = new() { Body = "<html><body>Just a moment...</body></html>" };

    public bool CutsConnection { get; init; }

    public bool IsStale { get; init; }

    public bool DropsRow { get; init; }

    /// <summary>Sent in the API's own error form, in place of acting.</summary>
    public (int Code, string Text)? Error { get; init; }

    /// <summary>Sent as it is, in place of acting.</summary>
    public string? Body { get; init; }

    public int BodyStatus { get; init; } = 200;

    /// <summary>Awaited before the call takes effect, which it does even if the caller has gone.</summary>
    public Func<Task>? Before { get; init; }
}
