namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Where a child comes from. A child is a claim or an XR that another one composes.</summary>
/// <param name="Parent">What composes it.</param>
/// <param name="Key">Its key there.</param>
/// <param name="IsWrapped">True if that resource is a provider-kubernetes Object with the child inside.</param>
public sealed record Parentage(Reconcile Parent, string Key, bool IsWrapped);
