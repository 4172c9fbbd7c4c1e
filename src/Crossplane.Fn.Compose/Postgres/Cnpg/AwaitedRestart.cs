using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>
/// Tells when the restart that an update causes is over. A Cluster has no observedGeneration, and is still healthy in the
/// reply to the update. So an annotation keeps the time of its Ready condition, which the restart moves.
/// </summary>
internal static class AwaitedRestart
{
    public static bool IsPending(Member member, string annotation) =>
        member.Remembered(annotation) is { } before && (before == member.ReadySince?.ToRfc3339() || !member.IsHealthy);

    /// <summary>The annotation's value, for the update that causes the restart and for as long as it is pending.</summary>
    public static string? Mark(Member member, string annotation) =>
        member.Remembered(annotation) ?? member.ReadySince?.ToRfc3339();
}
