using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>A Kubernetes object to write.</summary>
internal sealed record Manifest(string ApiVersion, string Kind, Metadata Metadata)
{
    public ValueView? Spec { get; private init; }

    public Manifest WithSpec(ValueView spec) => this with { Spec = spec.Exists ? spec : null };

    public Manifest WithSpec<T>(T spec, JsonTypeInfo<T> type) => WithSpec(ValueView.From(spec, type));

    public Resource ToResource() => Resource.From(this, ManifestJson.Default.Manifest);
}

internal sealed record Metadata(
    string? Name = null,
    string? Namespace = null,
    IReadOnlyDictionary<string, string>? Labels = null,
    IReadOnlyDictionary<string, string>? Annotations = null);

internal sealed record NameReference(string Name, string? Namespace = null);

internal sealed record KeyReference(string Name, string Key, string? Namespace = null);
