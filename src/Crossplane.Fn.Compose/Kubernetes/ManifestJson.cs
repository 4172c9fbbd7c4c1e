using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Kubernetes;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(ManagedSpec))]
[JsonSerializable(typeof(ObjectParameters))]
internal sealed partial class ManifestJson : JsonSerializerContext;
