using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Postgres.Models;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(PostgresSpec))]
[JsonSerializable(typeof(PostgresStatus))]
internal sealed partial class PostgresJson : JsonSerializerContext;
