using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>
/// An Object that is to delete something in a cluster that cannot be reached never goes, and no function runs during a
/// deletion. So for as long as a cluster does not answer, its Objects are told to leave their objects behind.
/// </summary>
internal static class UnreachableClusters
{
    /// <param name="draft">With everything composed.</param>
    /// <param name="local">The ProviderConfig of Crossplane's own cluster, which cannot be lost without it.</param>
    /// <param name="declaredLost">The ProviderConfigs that the claim says are lost, perhaps before any error shows it.</param>
    public static void OrphanObjects(Draft draft, string local, IReadOnlyList<string> declaredLost)
    {
        var lost = draft.Request.Observed.Values.Where(IsUnreachable).Select(ConfigOf).ToList();
        if (lost.Count + declaredLost.Count == 0)
        {
            return;
        }

        bool WouldHang(Resource wrapper, IEnumerable<string?> configs) =>
            ConfigOf(wrapper) is { } config
            && config != local
            && configs.Contains(config)
            && ManagementPolicies.DeletesExternally(wrapper);

        var desired = draft.Response.Resources;
        foreach (var (key, wrapper) in desired.Where(entry => WouldHang(entry.Value, lost)).ToList())
        {
            desired[key] = Orphaning(wrapper);
        }

        // One that is no longer wanted stays until it has been told. A database stays unless it is retired.
        var leaving = draft.Request.Observed
            .Where(entry => !desired.ContainsKey(entry.Key) && WouldHang(entry.Value, lost.Concat(declaredLost)))
            .Where(entry => !HoldsAnnotation.IsOn(entry.Value) || draft.IsRetired(entry.Key));
        foreach (var (key, wrapper) in leaving.ToList())
        {
            desired[key] = Orphaning(AsDesired(wrapper));
        }
    }

    private static string? ConfigOf(Resource resource) => resource.Kind == "Object" ? Managed.ProviderConfigOf(resource) : null;

    // Only errors of the connection count: "forbidden" and "not found" come from an API server that answers. The condition's
    // status is ignored, because the change of policy starts a new generation and so makes it Unknown.
    private static bool IsUnreachable(Resource resource) =>
        resource.Kind == "Object"
        && resource.FindCondition("Synced")?.Message is { } error
        && (error.StartsWith("connect failed", StringComparison.Ordinal) || error.Contains(": Get \"", StringComparison.Ordinal));

    private static Resource AsDesired(Resource observed)
    {
        var holds = observed.Annotation(HoldsAnnotation.Key) is { } held
            ? new Dictionary<string, string> { [HoldsAnnotation.Key] = held }
            : null;
        var metadata = new Metadata(observed.Name, observed.Namespace, Annotations: holds);
        var manifest = new Manifest(observed.ApiVersion, observed.Kind, metadata).WithSpec(observed.Spec);
        return manifest.ToResource() with { Ready = true };
    }

    private static Resource Orphaning(Resource wrapper)
    {
        var kept = ManagementPolicies.AllButDelete
            .Where(action => ManagementPolicies.Allows(wrapper, action))
            .Select(action => JsonValue.Create(action));
        var spec = wrapper.Spec.With("managementPolicies", ValueView.From(new JsonArray([.. kept])));
        if (spec["deletionPolicy"].Exists)
        {
            spec = spec.With("deletionPolicy", ValueView.From(JsonValue.Create("Orphan")));
        }

        return wrapper with { Body = wrapper.Body.With("spec", spec) };
    }
}
