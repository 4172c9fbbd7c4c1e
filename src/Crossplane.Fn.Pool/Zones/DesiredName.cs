namespace Crossplane.Fn.Pool;

/// <summary>What the store wants of one name, and which records are ours.</summary>
/// <param name="Subdomain">The name within its pool.</param>
/// <param name="Address">Where it should point; null once it is released.</param>
/// <param name="Written">Every set that we may have written and not yet seen gone. Any other record is someone else's.</param>
/// <param name="Published">The set that was last read back whole.</param>
public sealed record DesiredName(string Subdomain, string? Address, IReadOnlyList<RecordSet> Written, RecordSet? Published = null)
{
    /// <summary>Why adding its records has been given up for now.</summary>
    public DnsProblem? CannotAdd { get; init; }

    /// <summary>Why removing its records has been given up for now.</summary>
    public DnsProblem? CannotRemove { get; init; }
}
