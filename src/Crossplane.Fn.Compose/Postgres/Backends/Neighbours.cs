using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Backends;

/// <summary>Other claims of the same namespace.</summary>
internal static class Neighbours
{
    /// <summary>The claim's XR; null if there is none, or Crossplane has yet to fetch it.</summary>
    public static Resource? Find(Draft draft, string requirement, Claim neighbour)
    {
        // Labels only narrow the search. Anybody can set them, and Crossplane 1.x searches every namespace.
        var candidates = draft.Response.Require(requirement, SelectorOf(neighbour));
        return candidates?.FirstOrDefault(found => Claim.AtHome(found) == neighbour);
    }

    private static ResourceSelector SelectorOf(Claim neighbour) => neighbour.IsNamespacedComposite
        ? ResourceSelector.ByName(Api.Version, neighbour.Kind, neighbour.Name, neighbour.Namespace)
        : ResourceSelector.ByLabels(Api.Version, $"X{neighbour.Kind}", new Dictionary<string, string>
        {
            ["crossplane.io/claim-name"] = neighbour.Name,
            ["crossplane.io/claim-namespace"] = neighbour.Namespace ?? "",
        });
}
