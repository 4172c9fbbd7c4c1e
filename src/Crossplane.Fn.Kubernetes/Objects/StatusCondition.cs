namespace Crossplane.Fn.Kubernetes;

public sealed record StatusCondition(
    string Type,
    string Status,
    string Reason,
    string? Message = null,
    long? ObservedGeneration = null,
    DateTime LastTransitionTime = default)
{
    public const string Ready = "Ready";
    public const string Synced = "Synced";

    public static StatusCondition Available { get; } = new(Ready, "True", "Available");

    public static StatusCondition Unready(string reason, string message) => new(Ready, "False", reason, message);
}

public static class StatusConditions
{
    public static StatusCondition? Find(this StatusCondition[]? conditions, string type) =>
        conditions?.FirstOrDefault(c => c.Type == type);

    public static bool IsTrue(this StatusCondition[]? conditions, string type) => conditions.Find(type)?.Status == "True";

    /// <summary>Sets one condition. It keeps its time while its status holds, so that repeating it changes nothing.</summary>
    public static StatusCondition[] With(
        this StatusCondition[]? conditions, StatusCondition condition, long? generation, TimeProvider time)
    {
        var old = conditions.Find(condition.Type);
        var now = DateTimeOffset.FromUnixTimeSeconds(time.GetUtcNow().ToUnixTimeSeconds()).UtcDateTime;
        var stamped = condition with
        {
            ObservedGeneration = generation,
            LastTransitionTime = old?.Status == condition.Status ? old.LastTransitionTime : now,
        };
        return old is null
            ? [.. conditions ?? [], stamped]
            : Array.ConvertAll(conditions!, other => other == old ? stamped : other);
    }
}
