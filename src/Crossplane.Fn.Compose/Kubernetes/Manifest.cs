namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>A Kubernetes object to write. The type of its spec must be listed in <see cref="ComposeJson"/>.</summary>
internal sealed record Manifest(string ApiVersion, string Kind, Metadata Metadata, object? Spec = null)
{
    public Resource ToResource() => Resource.From(this, ComposeJson.Default.Manifest);
}

internal sealed record Metadata(
    string? Name = null,
    string? Namespace = null,
    IReadOnlyDictionary<string, string>? Labels = null,
    IReadOnlyDictionary<string, string>? Annotations = null);

internal sealed record NameReference(string Name, string? Namespace = null);

internal sealed record KeyReference(string Name, string Key, string? Namespace = null);
