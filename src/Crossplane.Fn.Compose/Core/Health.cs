using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Core;

/// <summary>Whether a part is usable and, in words for the claim's owner, why not.</summary>
internal sealed partial record Health(HealthState State, string Message)
{
    private const int MaxRelayedLength = 1000;

    public static Health Ready { get; } = new(HealthState.Ready, "");

    public bool IsReady => State == HealthState.Ready;

    public static Health Waiting(string message) => new(HealthState.Waiting, message);

    public static Health NeedsAttention(string message) => new(HealthState.NeedsAttention, message);

    /// <summary>By Crossplane's conditions. Both count: an update that was rejected leaves Ready true.</summary>
    public static Health OfManaged(Resource? observed, string what)
    {
        if (observed is null)
        {
            return Waiting($"{what} is being created");
        }

        var synced = observed.FindCondition("Synced");
        var ready = observed.FindCondition("Ready");
        return (synced?.Status, ready?.Status) switch
        {
            _ when observed.IsBeingDeleted => Waiting($"{what} is being deleted, and will be created again"),
            (ConditionStatus.False, _) => new Health(HealthState.ProviderError, $"{what}: {Relay(synced)}"),
            (ConditionStatus.Unknown, _) or (_, ConditionStatus.Unknown) => Waiting($"{what} has a change still to be applied"),
            (_, ConditionStatus.True) => Ready,
            (_, ConditionStatus.False) => Waiting($"{what} is not ready: {Relay(ready)}"),
            _ => Waiting($"{what} has no status yet; if this lasts, check that its provider is running"),
        };
    }

    /// <summary>Somebody else's message, without the password that a URL or a connection string in it may hold.</summary>
    public static string Relay(string message)
    {
        var safe = Password().Replace(message[..Math.Min(message.Length, 4 * MaxRelayedLength)], "***");
        return safe.Length <= MaxRelayedLength ? safe : safe[..MaxRelayedLength] + "...";
    }

    private static string Relay(Condition? condition) =>
        Relay(condition?.Message is { Length: > 0 } text ? text : $"{condition?.Reason}");

    [GeneratedRegex(@"(?<=://[^:/@\s]*:)\S+(?=@)|(?<=password=)[^\s&]+|(?<=password ')[^']+", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}

/// <summary>In rising order of urgency. The names are the reasons that a claim shows.</summary>
internal enum HealthState
{
    Ready,
    Waiting,
    NeedsAttention,
    ProviderError,
}
