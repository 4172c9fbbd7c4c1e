namespace Crossplane.Fn.Provider.Controller.Kubernetes;

internal sealed record Condition(
    string Type,
    string Status,
    string Reason,
    string? Message = null,
    long? ObservedGeneration = null,
    DateTime LastTransitionTime = default)
{
    public const string Ready = "Ready";
    public const string Synced = "Synced";

    public static Condition Available { get; } = new(Ready, "True", "Available");

    public static Condition Unready(string reason, string message) => new(Ready, "False", reason, message);
}

internal static class Conditions
{
    public static Condition? Find(this Condition[]? conditions, string type) => conditions?.FirstOrDefault(c => c.Type == type);

    public static bool IsTrue(this Condition[]? conditions, string type) => conditions.Find(type)?.Status == "True";

    /// <summary>Sets one condition. It keeps its time while its status holds, so that repeating it changes nothing.</summary>
    public static Condition[] With(this Condition[]? conditions, Condition condition, long? generation, TimeProvider time)
    {
        var old = conditions.Find(condition.Type);
        var now = DateTimeOffset.FromUnixTimeSeconds(time.GetUtcNow().ToUnixTimeSeconds()).UtcDateTime;
        var stamped = condition with
        {
            ObservedGeneration = generation,
            LastTransitionTime = old?.Status == condition.Status ? old.LastTransitionTime : now,
        };
        return old is null ? [.. conditions ?? [], stamped] : Array.ConvertAll(conditions!, other => other == old ? stamped : other);
    }
}
