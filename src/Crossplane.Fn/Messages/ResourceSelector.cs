namespace Crossplane.Fn;

/// <summary>Names objects for Crossplane to fetch. On 1.x, a namespaced object can be found by labels only.</summary>
public sealed class ResourceSelector
{
    private ResourceSelector(string apiVersion, string kind, string? inNamespace)
    {
        ApiVersion = apiVersion;
        Kind = kind;
        Namespace = inNamespace;
    }

    public string ApiVersion { get; }

    public string Kind { get; }

    public string? Namespace { get; }

    public string? Name { get; private init; }

    public IReadOnlyDictionary<string, string>? Labels { get; private init; }

    public static ResourceSelector ByName(string apiVersion, string kind, string name, string? inNamespace = null) =>
        new(apiVersion, kind, inNamespace) { Name = name };

    public static ResourceSelector ByLabels(
        string apiVersion,
        string kind,
        IReadOnlyDictionary<string, string> labels,
        string? inNamespace = null) =>
        new(apiVersion, kind, inNamespace) { Labels = labels };

    public bool Matches(Resource resource) =>
        resource.ApiVersion == ApiVersion
        && resource.Kind == Kind
        && (Namespace is null || resource.Namespace == Namespace)
        && (Name is null || resource.Name == Name)
        && (Labels is null || Labels.All(label => resource.Label(label.Key) == label.Value));
}
