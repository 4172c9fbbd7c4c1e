namespace Crossplane.Fn.Pool;

/// <summary>Whether what the store says of a name could be older than the zone.</summary>
public enum RestoreRisk
{
    None,

    /// <summary>The database server has started anew, as it also does from a snapshot or after a failover.</summary>
    Restarted,

    /// <summary>The table was loaded from a dump.</summary>
    Reloaded,
}

/// <summary>What the store wants of one name, and which records are ours.</summary>
/// <param name="Subdomain">The name within its pool.</param>
/// <param name="Addresses">Where it should point; null once it is released.</param>
/// <param name="Written">Every set that we may have written and not yet seen gone. Any other record is someone else's.</param>
/// <param name="Published">The set that was last read back.</param>
public sealed record DesiredName(
    string Subdomain, Addresses? Addresses, IReadOnlyList<RecordSet> Written, RecordSet? Published = null)
{
    /// <summary>pool-domain-manager wrote the name, so its sets are assumed and have never been read back.</summary>
    public bool IsInherited { get; init; }

    /// <summary>What has happened to the store since the name's holder last spoke or its records were last seen.</summary>
    public RestoreRisk RestoreRisk { get; init; }

    /// <summary>Why adding its records has been given up for now.</summary>
    public DnsProblem? CannotAdd { get; init; }

    /// <summary>Why removing its records has been given up for now.</summary>
    public DnsProblem? CannotRemove { get; init; }
}
