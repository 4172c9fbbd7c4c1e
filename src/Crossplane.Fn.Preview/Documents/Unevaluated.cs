namespace Crossplane.Fn.Preview.Documents;

/// <summary>Something that may hold or affect a claim, and that cannot be evaluated here. A change to it is unchecked.</summary>
/// <param name="Key">What it is known by in another revision.</param>
/// <param name="Location">Where it is written.</param>
/// <param name="Reason">Why it cannot be evaluated, and what would help.</param>
/// <param name="Fingerprint">The parts of it that can reach a claim.</param>
internal sealed record Unevaluated(string Key, Location Location, string Reason, string Fingerprint)
{
    /// <summary>True if it is known to hold something of ours, which is then worth a warning even if nothing changes.</summary>
    public bool HoldsOurs { get; init; }

    public bool MattersWhenAdded { get; init; } = true;

    public bool MattersWhenRemoved { get; init; } = true;

    public Problem ToWarning() => new(Location, "", $"not checked: {Reason}") { IsWarning = true };
}
