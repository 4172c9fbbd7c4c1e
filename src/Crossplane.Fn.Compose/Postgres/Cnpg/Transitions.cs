using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>
/// Keeps a Cluster's Object unready until a change has taken effect. The Cluster still says Ready in the reply to the
/// update, and provider-kubernetes then looks again after ten minutes; at an unready Object it looks every 30 seconds.
/// </summary>
internal static class Transitions
{
    public static ObjectReadiness ReadinessOf(ClusterPlan plan, Member member)
    {
        var awaited = member.Status.Phase is null ? [] : Awaited(plan, member).ToList();
        return awaited.Count == 0
            ? new ObjectReadiness("DeriveFromObject")
            : ObjectReadiness.When(string.Join(" && ", [$"object.status.phase == '{Member.HealthyPhase}'", .. awaited]));
    }

    private static IEnumerable<string> Awaited(ClusterPlan plan, Member member)
    {
        if (member.DataVersion != plan.Server.Version)
        {
            yield return $"object.status.pgDataImageInfo.majorVersion == {plan.Server.Version}";
        }

        if (plan.Archives.Schedule is not null && !member.HasArchiver)
        {
            yield return "has(object.status.pluginStatus) "
                + $"&& object.status.pluginStatus.exists(p, p.name == '{Archives.PluginName}')";
        }

        if (member.IsHome && plan.Repair == RepairStep.Restarting && member is { IsHealthy: true, ReadySince: { } time })
        {
            yield return $"object.status.conditions.exists(c, c.type == 'Ready' && c.lastTransitionTime != '{time.ToRfc3339()}')";
        }

        if (member == plan.Switchover.Primary && member.HasStarted && !member.TakesWrites)
        {
            yield return "object.status.instancesReportedState[object.status.currentPrimary].isPrimary";
        }

        var role = plan.Switchover.RoleOf(member);
        if (plan.Switchover.Demoting == member)
        {
            yield return "has(object.status.demotionToken)";
        }
        else if (role?.PromotionToken is { } token && token != member.Status.LastPromotionToken)
        {
            yield return "has(object.status.lastPromotionToken) "
                + "&& object.status.lastPromotionToken == object.spec.replica.promotionToken";
        }
    }
}
