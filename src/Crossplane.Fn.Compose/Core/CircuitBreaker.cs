namespace Crossplane.Fn.Compose.Core;

/// <summary>
/// After a burst of events, such as the creation of a database, Crossplane 2.x drops an XR's events for five minutes, edits
/// too. It still calls the function when a response's TTL is over, so a short one keeps the claim's status true.
/// </summary>
internal static class CircuitBreaker
{
    private const string ConditionType = "Responsive";

    // The condition stays until the next event after that, which at rest can be for ever.
    private static readonly TimeSpan Cooldown = TimeSpan.FromMinutes(6);

    public static TimeSpan Poll { get; } = TimeSpan.FromSeconds(4);

    public static bool IsDroppingEvents(Draft draft) =>
        draft.Request.Composite.FindCondition(ConditionType)?.Reason == "WatchCircuitOpen"
        && !draft.HasPassed(Cooldown, draft.Request.Composite.Since(ConditionType));
}
