using System.Text.Json.Serialization;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Pool;
using Crossplane.Fn.Compose.Postgres;
using Crossplane.Fn.Compose.Postgres.Cnpg;
using Crossplane.Fn.Compose.Postgres.Cozystack;
using Crossplane.Fn.Compose.Postgres.Shared;
using Crossplane.Fn.Compose.Resources;

namespace Crossplane.Fn.Compose;

/// <summary>Every model that is read or written, also those that stand in a field of type object.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Settings))]
[JsonSerializable(typeof(ResourcesInput))]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(ManagedSpec))]
[JsonSerializable(typeof(ObjectParameters))]
[JsonSerializable(typeof(PoolSpec))]
[JsonSerializable(typeof(PoolAllocationParameters))]
[JsonSerializable(typeof(PoolStatus))]
[JsonSerializable(typeof(PostgresSpec))]
[JsonSerializable(typeof(PostgresStatus))]
[JsonSerializable(typeof(ClusterSpec))]
[JsonSerializable(typeof(ClusterStatus))]
[JsonSerializable(typeof(DatabaseSpec))]
[JsonSerializable(typeof(PoolerSpec))]
[JsonSerializable(typeof(PodMonitorSpec))]
[JsonSerializable(typeof(ObjectStoreSpec))]
[JsonSerializable(typeof(ScheduledBackupSpec))]
[JsonSerializable(typeof(CozystackSpec))]
[JsonSerializable(typeof(RoleParameters))]
[JsonSerializable(typeof(DatabaseParameters))]
[JsonSerializable(typeof(GrantParameters))]
[JsonSerializable(typeof(ExtensionParameters))]
internal sealed partial class ComposeJson : JsonSerializerContext;
