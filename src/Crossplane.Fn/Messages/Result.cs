namespace Crossplane.Fn;

/// <summary>Becomes a Kubernetes event, so add one when something changes, not on every call.</summary>
public sealed record Result(Severity Severity, string Reason, string Message)
{
    public Target Target { get; init; } = Target.CompositeAndClaim;
}

public enum Severity
{
    Fatal = 1,
    Warning = 2,
    Normal = 3,
}
