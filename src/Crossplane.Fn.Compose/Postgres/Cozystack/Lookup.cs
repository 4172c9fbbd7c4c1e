using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;

namespace Crossplane.Fn.Compose.Postgres.Cozystack;

/// <summary>
/// Finds out whether an earlier claim left a Postgres behind. The Object that holds it cannot be trusted to look:
/// provider-kubernetes observes with a dry run of its manifest, and Cozystack's API carries out a dry run for real.
/// So that Object stays paused until this one, whose manifest asks for nothing, has an answer.
/// </summary>
internal static class Lookup
{
    public const string Key = "cozystack-lookup";

    /// <summary>Composes the lookup for as long as it is needed. True while the holder must wait for its answer.</summary>
    public static bool AddIfNeeded(Draft draft, Resource? holder, Manifest wanted, Site site)
    {
        if (holder is not null && (KubernetesObject.Live(holder) is not null || ManagementPolicies.Allows(holder, "Update")))
        {
            return false;
        }

        var observed = draft.Observed(Key);
        var isAnswered = KubernetesObject.Live(observed) is not null
            || observed?.FindCondition("Synced")?.Message?.Contains("does not exist", StringComparison.Ordinal) == true;
        var nameOnly = new Manifest(
            wanted.ApiVersion,
            wanted.Kind,
            new Metadata(wanted.Metadata.Name, wanted.Metadata.Namespace));
        var lookup = KubernetesObject.Wrap(nameOnly, "database", site.ProviderConfig) with { Access = Access.ObserveOnly };
        var health = isAnswered ? Health.Ready : Health.OfManaged(observed, "The Object that looks for retained data");
        lookup.AddTo(draft, Key, health);
        return !isAnswered;
    }
}
