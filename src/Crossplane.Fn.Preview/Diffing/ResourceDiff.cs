using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>Compares the composed resources of one claim, and says what each deletion or restart means.</summary>
internal static class ResourceDiff
{
    public static List<ResourceChange> Between(IDictionary<string, Resource> before, IDictionary<string, Resource> after)
    {
        var changes = new List<ResourceChange>();
        foreach (var key in before.Keys.Union(after.Keys).Order(StringComparer.Ordinal))
        {
            before.TryGetValue(key, out var old);
            if (!after.TryGetValue(key, out var now))
            {
                changes.Add(Deletion(key, old!));
            }
            else if (FieldDiff.Between(old?.Body.ToJsonNode(), now.Body.ToJsonNode()) is { Count: > 0 } fields)
            {
                changes.Add(old is null
                    ? new ResourceChange(ChangeKind.Created, TitleOf(key, now), fields)
                    : new ResourceChange(ChangeKind.Changed, TitleOf(key, now), fields, DowntimeOf(old, now)));
            }
        }

        return changes;
    }

    private static string TitleOf(string key, Resource resource) => KubernetesObject.Asked(resource) is { } wrapped
        ? $"{key} ({resource.Kind} for {wrapped.Kind} {wrapped.Name})"
        : $"{key} ({resource.Kind} {resource.Name})";

    private static string? DowntimeOf(Resource before, Resource after) =>
        Downtime.Between(KubernetesObject.Asked(before) ?? before, KubernetesObject.Asked(after) ?? after);

    private static ResourceChange Deletion(string key, Resource resource)
    {
        var deletes = ManagementPolicies.DeletesExternally(resource);
        var (consequence, isDestructive) = resource.Annotation(HoldsAnnotation.Key) switch
        {
            HoldsAnnotation.Data => deletes ? ("DESTROYS ITS DATA", true) : ("its data is retained", false),
            HoldsAnnotation.Name =>
                deletes ? ("RELEASES THE NAME and removes its records", true) : ("the name stays allocated", false),
            _ when deletes && MayHoldData(KubernetesObject.Asked(resource) ?? resource) => ("DESTROYS whatever it holds", true),
            _ => (null, false),
        };
        return new ResourceChange(ChangeKind.Deleted, TitleOf(key, resource), [], consequence, isDestructive);
    }

    // A Blueprint can compose anything, so a kind counts as holding data unless it is known not to.
    private static bool MayHoldData(Resource resource) => (resource.ApiVersion.Split('/')[0], resource.Kind) switch
    {
        ("v1", var kind) => kind is "PersistentVolumeClaim" or "PersistentVolume" or "Namespace",
        ("postgresql.cnpg.io", "Database") => resource.Spec["databaseReclaimPolicy"].AsText() == "delete",
        ("postgresql.cnpg.io", "Pooler" or "ScheduledBackup" or "Backup") => false,
        ("apps" or "batch" or "policy" or "networking.k8s.io" or "rbac.authorization.k8s.io", _) => false,
        ("barmancloud.cnpg.io" or "monitoring.coreos.com", _) => false,
        _ => true,
    };
}
