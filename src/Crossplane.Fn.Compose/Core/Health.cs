namespace Crossplane.Fn.Compose.Core;

/// <summary>Whether a part is usable and, in words for the claim's owner, why not.</summary>
internal sealed record Health(HealthState State, string Message)
{
    public static Health Ready { get; } = new(HealthState.Ready, "");

    public bool IsReady => State == HealthState.Ready;

    public static Health Waiting(string message) => new(HealthState.Waiting, message);

    public static Health NeedsAttention(string message) => new(HealthState.NeedsAttention, message);

    public static Health Of(Readiness readiness) => readiness.IsReady
        ? Ready
        : new Health(readiness.IsFailing ? HealthState.ProviderError : HealthState.Waiting, readiness.Message);

    public static Health OfManaged(Resource? observed, string what) => Of(Readiness.OfManaged(observed, what));
}

/// <summary>In rising order of urgency. The names are the reasons that a claim shows.</summary>
internal enum HealthState
{
    Ready,
    Waiting,
    NeedsAttention,
    ProviderError,
}
