using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Pool;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(PoolSpec))]
[JsonSerializable(typeof(PoolAllocationParameters))]
[JsonSerializable(typeof(PoolStatus))]
internal sealed partial class PoolJson : JsonSerializerContext;
