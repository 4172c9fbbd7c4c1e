using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Kubernetes;

/// <summary>Where the API server keeps a kind, and how its objects are read.</summary>
public sealed record ResourceKind<T>(string Group, string Version, string Kind, JsonTypeInfo<T> Json)
    where T : IKubeObject
{
    public string ApiVersion => Group == "" ? Version : $"{Group}/{Version}";

    public string CollectionPath(string? @namespace = null)
    {
        var root = Group == "" ? "api" : "apis";
        var scope = @namespace is null ? "" : $"namespaces/{Uri.EscapeDataString(@namespace)}/";
        return $"{root}/{ApiVersion}/{scope}{Kind.ToLowerInvariant()}s";
    }

    public string PathOf(ObjectKey key) => $"{CollectionPath(key.Namespace)}/{Uri.EscapeDataString(key.Name)}";

    public override string ToString() => Group == "" ? Kind : $"{Kind}.{Group}";
}
