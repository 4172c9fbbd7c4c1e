namespace Crossplane.Fn;

/// <summary>Who gets to see a condition or a result.</summary>
public enum Target
{
    Composite = 1,
    CompositeAndClaim = 2,
}
