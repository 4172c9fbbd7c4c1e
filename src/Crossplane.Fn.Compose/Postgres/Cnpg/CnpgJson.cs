using System.Text.Json.Serialization;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ClusterSpec))]
[JsonSerializable(typeof(ClusterStatus))]
[JsonSerializable(typeof(DatabaseSpec))]
[JsonSerializable(typeof(PoolerSpec))]
[JsonSerializable(typeof(PodMonitorSpec))]
[JsonSerializable(typeof(ObjectStoreSpec))]
[JsonSerializable(typeof(ScheduledBackupSpec))]
[JsonSerializable(typeof(BackupSpec))]
internal sealed partial class CnpgJson : JsonSerializerContext;
