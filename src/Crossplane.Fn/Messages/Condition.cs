namespace Crossplane.Fn;

/// <summary>
/// A status condition. Crossplane never removes one, so set it on every call, and it drops the types that it keeps
/// for itself, among them Ready and Synced.
/// </summary>
public sealed record Condition(string Type, ConditionStatus Status, string Reason, string? Message = null)
{
    public Target Target { get; init; } = Target.CompositeAndClaim;

    public static Condition True(string type, string reason, string? message = null) =>
        new(type, ConditionStatus.True, reason, message);

    public static Condition False(string type, string reason, string? message = null) =>
        new(type, ConditionStatus.False, reason, message);
}

public enum ConditionStatus
{
    Unknown = 1,
    True = 2,
    False = 3,
}
