using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

// The specs of the objects that stand beside a Cluster.

internal sealed record DatabaseSpec(
    NameReference Cluster,
    string Name,
    string Owner,
    IReadOnlyList<NameReference> Extensions,
    string DatabaseReclaimPolicy = "retain");

internal sealed record PoolerSpec(NameReference Cluster, int Instances, PgBouncer Pgbouncer, string Type = "rw");

internal sealed record PgBouncer(string PoolMode, IReadOnlyDictionary<string, string> Parameters);

internal sealed record PodMonitorSpec(LabelSelector Selector, IReadOnlyList<MetricsEndpoint> PodMetricsEndpoints);

internal sealed record LabelSelector(IReadOnlyDictionary<string, string> MatchLabels);

internal sealed record MetricsEndpoint(string Port);

internal sealed record ObjectStoreSpec(StoreConfiguration Configuration, string? RetentionPolicy);

internal sealed record StoreConfiguration(
    string DestinationPath,
    string? EndpointURL,
    S3Credentials? S3Credentials,
    Compressed Wal,
    Compressed Data);

internal sealed record S3Credentials(KeyReference AccessKeyId, KeyReference SecretAccessKey);

internal sealed record Compressed(string Compression = "gzip");

internal sealed record ScheduledBackupSpec(
    NameReference Cluster,
    string Schedule,
    NameReference PluginConfiguration,
    string Method = "plugin",
    bool Immediate = true,
    string BackupOwnerReference = "self");

internal sealed record BackupSpec(
    NameReference Cluster, NameReference PluginConfiguration, string? Target, string Method = "plugin");
