using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Pool;

/// <summary>
/// OpenOva's earlier Composition called the pool API through two provider-http Requests. Crossplane deletes what a
/// new Composition leaves out, and deleting those calls <c>release</c>.
/// </summary>
internal static class EarlierRequests
{
    private static readonly string[] Keys = ["reserve", "commit"];

    public static void RefuseToRelease(Draft draft)
    {
        var names = Keys
            .Where(key => !draft.Request.Desired.ContainsKey(key))
            .Select(draft.Observed)
            .OfType<Resource>()
            .Where(ManagementPolicies.DeletesExternally)
            .Select(request => request.Name)
            .ToList();
        if (names.Count == 0)
        {
            return;
        }

        draft.RefuseChange("", "this claim still has the reserve or commit Request of its earlier Composition, and deleting "
            + "those would release the name. 1. Orphan them: "
            + $"kubectl patch requests.http.crossplane.io {string.Join(' ', names)} --type merge "
            + """-p '{"spec":{"deletionPolicy":"Orphan","managementPolicies":["*"]}}' """
            + "2. Have the name listed under spec.adoptable of the ProviderConfig. 3. Set spec.adopt: true on the claim");
    }
}
