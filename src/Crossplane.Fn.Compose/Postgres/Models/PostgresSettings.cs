using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Models;

/// <summary>The platform's choices for databases. package/function/settings.yaml describes each field.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record PostgresSettings(
    string ProviderConfig = "default",
    string? ClusterDomain = null,
    int DefaultVersion = 17,
    string Image = "ghcr.io/cloudnative-pg/postgresql:{major}-standard-trixie",
    IReadOnlyDictionary<string, string?>? Images = null,
    IReadOnlyDictionary<string, DistributionSettings?>? Distributions = null,
    string? StorageClass = null,
    IReadOnlyDictionary<string, TierSettings?>? Tiers = null,
    IReadOnlyDictionary<string, RegionSettings?>? Regions = null,
    BackupSettings? Backups = null,
    SharedSettings? Shared = null)
{
    public string ImageOf(int version)
    {
        var major = version.ToString(CultureInfo.InvariantCulture);
        return Images?.GetValueOrDefault(major) ?? Image.Replace("{major}", major, StringComparison.Ordinal);
    }
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record TierSettings(
    int? Instances = null,
    string? Storage = null,
    [property: JsonConverter(typeof(NumberOrTextConverter))] string? Cpu = null,
    string? Memory = null,
    string? Synchronous = null,
    string? AntiAffinity = null,
    string? BackupSchedule = null,
    JsonObject? ClusterPatch = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DistributionSettings(
    string Image,
    IReadOnlyList<string>? Extensions = null,
    IReadOnlyList<string>? Preload = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RegionSettings(string ProviderConfig, string? ClusterDomain = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BackupSettings(
    string DestinationPath,
    string? CredentialsSecret = null,
    string? EndpointURL = null,
    string AccessKeyIdKey = "access-key",
    string SecretAccessKeyKey = "secret-key",
    string Retention = "30d",
    JsonObject? ObjectStorePatch = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SharedSettings(
    string ProviderConfig = "default",
    string? Host = null,
    int? Port = null,
    string SslMode = "require",
    string ClusterName = "",
    string? Administrator = null,
    string Locale = Locales.Default,
    string? CaCertificate = null,
    int ConnectionLimit = 50,
    IReadOnlyList<string>? Extensions = null);
