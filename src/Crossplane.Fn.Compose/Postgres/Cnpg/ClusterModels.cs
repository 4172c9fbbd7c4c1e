using System.Text.Json.Serialization;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The parts of a postgresql.cnpg.io/v1 Cluster that are written, and read back.</summary>
internal sealed record ClusterSpec
{
    public int? Instances { get; init; }

    public string? ImageName { get; init; }

    public ClusterStorage? Storage { get; init; }

    public ClusterStorage? WalStorage { get; init; }

    public ClusterResources? Resources { get; init; }

    public ClusterPostgresql? Postgresql { get; init; }

    public Bootstrap? Bootstrap { get; init; }

    public ClusterAffinity? Affinity { get; init; }

    public bool? EnablePDB { get; init; }

    public string? PrimaryUpdateMethod { get; init; }

    public ClusterCertificates? Certificates { get; init; }

    public Metadata? InheritedMetadata { get; init; }

    public IReadOnlyList<Plugin>? Plugins { get; init; }

    public IReadOnlyList<ExternalCluster>? ExternalClusters { get; init; }

    public Replica? Replica { get; init; }

    [JsonIgnore]
    public bool IsStandby => Replica?.Self != Replica?.Primary;

    [JsonIgnore]
    public string? PasswordSecret => (Bootstrap?.Initdb?.Secret ?? Bootstrap?.Recovery?.Secret)?.Name;
}

internal sealed record ClusterStorage(string? Size = null, string? StorageClass = null);

internal sealed record ClusterResources(ResourceAmounts? Requests = null, ResourceAmounts? Limits = null);

internal sealed record ResourceAmounts(
    [property: JsonConverter(typeof(NumberOrTextConverter))] string? Cpu = null,
    [property: JsonConverter(typeof(NumberOrTextConverter))] string? Memory = null);

internal sealed record ClusterPostgresql(
    IReadOnlyDictionary<string, string>? Parameters = null,
    Synchronous? Synchronous = null,
    [property: JsonPropertyName("shared_preload_libraries")] IReadOnlyList<string>? Preload = null);

internal sealed record ClusterCertificates(IReadOnlyList<string>? ServerAltDNSNames = null, string? ServerCASecret = null);

internal sealed record Synchronous(string? Method = null, int? Number = null, string? DataDurability = null);

internal sealed record ClusterAffinity(string? PodAntiAffinityType = null, string? TopologyKey = null);

internal sealed record Bootstrap(Initdb? Initdb = null, Recovery? Recovery = null);

internal sealed record Initdb(
    string? Database = null,
    string? Owner = null,
    SecretName? Secret = null,
    bool? DataChecksums = null,
    string? LocaleCollate = null,
    string? LocaleCType = null,
    LogicalImport? Import = null);

internal sealed record LogicalImport(string? Type = null, IReadOnlyList<string>? Databases = null, ImportFrom? Source = null);

internal sealed record ImportFrom(string? ExternalCluster = null);

internal sealed record Recovery(
    string? Source = null,
    string? Database = null,
    string? Owner = null,
    SecretName? Secret = null,
    RecoveryTarget? RecoveryTarget = null,
    NameReference? Backup = null);

internal sealed record SecretName(string? Name = null);

internal sealed record RecoveryTarget(string? TargetTime = null);

internal sealed record Plugin(string? Name = null, BarmanParameters? Parameters = null, bool? IsWALArchiver = null);

internal sealed record BarmanParameters(string? BarmanObjectName = null, string? ServerName = null);

internal sealed record ExternalCluster(
    string? Name = null,
    Plugin? Plugin = null,
    IReadOnlyDictionary<string, string>? ConnectionParameters = null,
    KeyReference? Password = null);

internal sealed record Replica(string? Self = null, string? Primary = null, string? Source = null, string? PromotionToken = null);

internal sealed record ClusterStatus(
    string? Phase = null,
    string? PhaseReason = null,
    int ReadyInstances = 0,
    DataImage? PgDataImageInfo = null,
    string? DemotionToken = null,
    string? LastPromotionToken = null,
    IReadOnlyList<string>? ResizingPVC = null,
    IReadOnlyList<Plugin>? PluginStatus = null,
    string? CurrentPrimary = null,
    IReadOnlyDictionary<string, InstanceState>? InstancesReportedState = null,
    SecretVersions? SecretsResourceVersion = null,
    ClusterCertificates? Certificates = null,
    string? WriteService = null,
    string? Selector = null);

internal sealed record InstanceState(bool IsPrimary = false);

internal sealed record SecretVersions(string? ApplicationSecretVersion = null, string? ServerSecretVersion = null);

internal sealed record DataImage(int? MajorVersion = null);
