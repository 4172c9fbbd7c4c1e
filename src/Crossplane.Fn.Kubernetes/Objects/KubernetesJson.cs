using System.Text.Json;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Kubernetes;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Secret))]
[JsonSerializable(typeof(ConfigMap))]
[JsonSerializable(typeof(Lease))]
[JsonSerializable(typeof(Event))]
[JsonSerializable(typeof(ListPage))]
[JsonSerializable(typeof(WatchEvent))]
[JsonSerializable(typeof(Bookmark))]
[JsonSerializable(typeof(FailureStatus))]
internal sealed partial class KubernetesJson : JsonSerializerContext;

internal sealed record ListPage(ListMeta Metadata, JsonElement[] Items);

internal sealed record ListMeta(string ResourceVersion, string? Continue);

internal sealed record WatchEvent(string Type, JsonElement Object);

internal sealed record Bookmark(ListMeta Metadata);

internal sealed record FailureStatus(int Code, string? Message);
