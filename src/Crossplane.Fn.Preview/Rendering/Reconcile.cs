namespace Crossplane.Fn.Preview.Rendering;

/// <summary>One reconcile of one claim.</summary>
/// <param name="Source">The claim.</param>
/// <param name="Pipeline">What composes it.</param>
/// <param name="Existing">Its XR, if there is one already.</param>
/// <param name="Observed">Its composed resources by key.</param>
public sealed record Reconcile(
    ClaimSource Source,
    Pipeline Pipeline,
    Resource? Existing,
    IReadOnlyDictionary<string, Resource> Observed)
{
    /// <summary>Whether a value that only a cluster can give is a placeholder, and not waited for.</summary>
    public bool IsForecast { get; init; }
}
