using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>
/// Plays the providers' part, so that a diff compares end states and not the function's first steps towards them.
/// </summary>
internal static class Simulation
{
    private const int MaxRounds = 4;

    // A restore is held back until CloudNativePG has written these.
    private static readonly ValueView SeenByOperator =
        ValueView.From(new JsonObject { ["writeService"] = "any", ["selector"] = "any" });

    private static readonly ValueView Healthy = ValueView.From(new JsonArray(
        new JsonObject { ["type"] = "Synced", ["status"] = "True" }, new JsonObject { ["type"] = "Ready", ["status"] = "True" }));

    /// <summary>Applies a render and renders again, until nothing changes.</summary>
    public static Rendered Settle(Rendered rendered, Renders renders)
    {
        for (var round = 0; round < MaxRounds && !rendered.IsFatal; round++)
        {
            var next = renders.Render(rendered.Reconcile with { Observed = Applied(rendered) });
            var isSettled = next.Resources.Keys.SequenceEqual(rendered.Resources.Keys)
                && next.Resources.Values.Zip(rendered.Resources.Values).All(pair => pair.First.Body.IsSameAs(pair.Second.Body));
            rendered = next;
            if (isSettled)
            {
                break;
            }
        }

        return rendered;
    }

    /// <summary>The resources of a render as Crossplane would observe them once they exist.</summary>
    public static Dictionary<string, Resource> Applied(Rendered rendered) =>
        rendered.Resources.ToDictionary(composed => composed.Key, composed => Exists(composed.Value));

    private static Resource Exists(Resource desired)
    {
        if (KubernetesObject.Asked(desired) is not { } asked)
        {
            return new Resource(desired.Body);
        }

        return new Resource(desired.Body.With("status", asked.Kind == "Cluster" ? StatusOfCluster(asked) : Showing(asked.Body)));
    }

    private static ValueView StatusOfCluster(Resource cluster)
    {
        var replica = cluster.Spec["replica"];
        if (!replica.Exists)
        {
            return Showing(cluster.Body.With("status", SeenByOperator));
        }

        // A switchover waits for a healthy standby, and then for the token of the old primary, which has become a standby.
        var isStandby = !replica["primary"].IsSameAs(replica["self"]);
        var status = isStandby ? SeenByOperator.With("demotionToken", replica["self"]) : SeenByOperator;
        return Showing(cluster.Body.With("status", status)).With("conditions", Healthy);
    }

    private static ValueView Showing(ValueView live) =>
        default(ValueView).With("atProvider", default(ValueView).With("manifest", live));
}
