using System.Text.Json.Serialization;

namespace Function;

// A member is required unless it has a default or can be null.
internal sealed record StorageSpec(string Region, bool Versioned = false);

internal sealed record Bucket(BucketSpec Spec, string ApiVersion = "storage.example/v1", string Kind = "Bucket");

internal sealed record BucketSpec(BucketSettings ForProvider);

internal sealed record BucketSettings(string Region, bool Versioning);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(StorageSpec))]
[JsonSerializable(typeof(Bucket))]
internal sealed partial class Models : JsonSerializerContext;
