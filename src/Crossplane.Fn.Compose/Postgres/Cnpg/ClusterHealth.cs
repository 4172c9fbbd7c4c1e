using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Judges a Cluster by its phase. Its own Ready condition has no message worth reading.</summary>
internal static class ClusterHealth
{
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(3);

    // Phases that do not pass by themselves begin like this.
    private static readonly string[] Stuck =
    [
        "Waiting for user action", "Not enough disk space", "Cluster is unrecoverable", "Cluster has", "Cluster cannot execute",
        "Invalid",
    ];

    // The operator enters these on any error, also on one that is gone at its next try.
    private static readonly string[] StuckIfLasting = ["Unable to", "Cluster cannot proceed"];

    public static Health Of(Draft draft, Member member)
    {
        var what = member.Describe("The PostgreSQL cluster");
        var health = Health.OfManaged(member.Cluster.Wrapper, what);
        if (health.State == HealthState.ProviderError || member.Status.Phase is not { } phase || member.IsHealthy)
        {
            return health;
        }

        bool IsOneOf(string[] starts) => starts.Any(start => phase.StartsWith(start, StringComparison.Ordinal));
        var hasLasted = draft.HasPassed(Grace, member.ReadySince ?? member.Cluster.Live?.CreatedAt());
        var state = IsOneOf(Stuck) || (hasLasted && IsOneOf(StuckIfLasting)) ? HealthState.NeedsAttention : HealthState.Waiting;
        var reason = member.Status.PhaseReason.OrNull() is { } text ? $" ({ForeignMessage.Relay(text)})" : "";
        return new Health(state, $"{what}: {phase}{reason}");
    }
}
