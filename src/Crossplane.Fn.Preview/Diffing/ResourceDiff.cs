using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>Compares the composed resources of one claim.</summary>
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
                changes.Add(new ResourceChange(ChangeKind.Deleted, key, TitleOf(key, old!), []));
            }
            else if (FieldDiff.Between(old?.Body.ToJsonNode(), now.Body.ToJsonNode()) is { Count: > 0 } fields)
            {
                var kind = old is null ? ChangeKind.Created : ChangeKind.Changed;
                changes.Add(new ResourceChange(kind, key, TitleOf(key, now), fields));
            }
        }

        return changes;
    }

    private static string TitleOf(string key, Resource resource) => KubernetesObject.Asked(resource) is { } wrapped
        ? $"{key} ({resource.Kind} for {wrapped.Kind} {wrapped.Name})"
        : $"{key} ({resource.Kind} {resource.Name})";
}
