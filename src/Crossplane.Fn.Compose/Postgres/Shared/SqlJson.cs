using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Postgres.Shared;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RoleParameters))]
[JsonSerializable(typeof(DatabaseParameters))]
[JsonSerializable(typeof(GrantParameters))]
[JsonSerializable(typeof(MembershipParameters))]
[JsonSerializable(typeof(ExtensionParameters))]
internal sealed partial class SqlJson : JsonSerializerContext;
