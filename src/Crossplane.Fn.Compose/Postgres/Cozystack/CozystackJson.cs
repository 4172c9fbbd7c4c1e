using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Postgres.Cozystack;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(CozystackSpec))]
internal sealed partial class CozystackJson : JsonSerializerContext;
