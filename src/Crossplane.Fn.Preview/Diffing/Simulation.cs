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

        var live = asked.Kind == "Cluster" ? asked.Body.With("status", SeenByOperator) : asked.Body;
        var seen = default(ValueView).With("atProvider", default(ValueView).With("manifest", live));
        return new Resource(desired.Body.With("status", seen));
    }
}
