using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Compose.Postgres.Rules;

/// <summary>Checks the platform's choices. Crossplane holds a step's input to no schema.</summary>
internal static partial class SettingsRules
{
    private static readonly (string Path, string Remedy)[] GuardedInCluster =
    [
        ("bootstrap", "a claim chooses it with database, locale, restore and import"),
        ("externalClusters", "a claim chooses them with restore, import and placement"),
        ("replica", "a claim chooses it with placement"),
        ("imageName", "use a distribution"),
        ("imageCatalogRef", "use a distribution"),
        ("postgresql.shared_preload_libraries", "use a distribution's preload"),
        ("instances", "use the tier's instances"),
        ("storage.size", "use the tier's storage"),
        ("storage.pvcTemplate.resources", "use the tier's storage"),
        ("storage.storageClass", "use postgres.storageClass"),
        ("storage.pvcTemplate.storageClassName", "use postgres.storageClass"),
        ("storage.pvcTemplate.dataSource", "a claim chooses its data with restore and import"),
        ("storage.pvcTemplate.dataSourceRef", "a claim chooses its data with restore and import"),
        ("resources.requests.cpu", "use the tier's cpu"),
        ("resources.requests.memory", "use the tier's memory"),
        ("resources.limits.memory", "use the tier's memory"),
        ("plugins", "use postgres.backups"),
        ("backup", "use postgres.backups"),
    ];

    private static readonly (string Path, string Remedy)[] GuardedInStore =
    [
        ("configuration.destinationPath", "use backups.destinationPath, below which each namespace gets a folder of its own"),
        ("configuration.serverName", "each database names its own archive"),
        ("retentionPolicy", "use backups.retention"),
    ];

    public static void Check(Draft draft, PostgresSettings settings)
    {
        var isSupported = settings.DefaultVersion is >= SpecRules.OldestVersion and <= SpecRules.NewestVersion;
        Need(draft, isSupported, "defaultVersion", $"from {SpecRules.OldestVersion} to {SpecRules.NewestVersion}");
        Need(draft, IsDomainOrAbsent(settings.ClusterDomain), "clusterDomain", "a domain such as cluster.local");
        CheckImages(draft, settings);
        foreach (var name in Sorted(settings.Tiers?.Keys))
        {
            CheckTier(draft, name, Tier.Of(name, settings));
        }

        foreach (var code in Sorted(settings.Regions?.Keys))
        {
            CheckRegion(draft, $"regions.{code}", settings.Regions![code]);
        }

        foreach (var name in Sorted(settings.Distributions?.Keys))
        {
            CheckDistribution(draft, $"distributions.{name}", settings.Distributions![name]);
        }

        if (settings.Backups is { } backups)
        {
            CheckBackups(draft, backups);
        }

        Need(draft, settings.Shared?.Locale is null or "" || Locales.IsValid(settings.Shared.Locale), "shared.locale",
            $"{Locales.Rule}; or empty for the server's own");
    }

    private static bool IsDomainOrAbsent(string? name) => name is null || DomainName.IsValid(name);

    private static bool FollowsVersion(string image) =>
        image.Contains("{major}", StringComparison.Ordinal)
        && PostgresImage.MajorOf(new PostgresSettings(Image: image).ImageOf(SpecRules.OldestVersion)) == SpecRules.OldestVersion;

    private static void CheckRegion(Draft draft, string at, RegionSettings? region)
    {
        Need(draft, region is { ProviderConfig.Length: > 0 }, $"{at}.providerConfig", "the name of a ProviderConfig");
        Need(draft, IsDomainOrAbsent(region?.ClusterDomain), $"{at}.clusterDomain", "a domain such as cluster.local");
    }

    private static void CheckDistribution(Draft draft, string at, DistributionSettings? distribution)
    {
        Need(draft, FollowsVersion(distribution?.Image ?? ""), $"{at}.image", "an image whose tag starts with {major}");
        foreach (var (index, name) in (distribution?.Preload ?? []).Index())
        {
            Need(draft, Library().IsMatch(name ?? ""), $"{at}.preload[{index}]", "the name of a library, such as timescaledb");
        }
    }

    private static void CheckBackups(Draft draft, BackupSettings backups)
    {
        string[] credentials = ["s3Credentials", "azureCredentials", "googleCredentials"];
        var patch = backups.ObjectStorePatch ?? [];
        var isPatched = patch["configuration"] is JsonObject store && credentials.Any(name => store[name] is not null);
        Need(draft, Bucket().IsMatch(backups.DestinationPath), "backups.destinationPath", "a path such as s3://backups");
        Need(draft, Retention().IsMatch(backups.Retention), "backups.retention", "days, weeks or months, such as 30d");
        Need(draft, backups.CredentialsSecret is { } secret ? DomainName.IsValid(secret) : isPatched, "backups.credentialsSecret",
            "the name of a Secret, unless objectStorePatch gives the credentials");
        Need(draft, backups.EndpointURL is null || Endpoint().IsMatch(backups.EndpointURL), "backups.endpointURL",
            "an http or https URL without credentials");
        CheckPatch(draft, "backups.objectStorePatch", patch, GuardedInStore);
    }

    private static void CheckPatch(Draft draft, string at, JsonObject patch, (string Path, string Remedy)[] guarded)
    {
        foreach (var (path, remedy) in guarded.Where(field => SpecPatch.Reaches(patch, field.Path)))
        {
            draft.Refuse(SettingsField.Of($"{at}.{path}"), $"cannot be patched; {remedy}");
        }
    }

    private static void CheckImages(Draft draft, PostgresSettings settings)
    {
        Need(draft, FollowsVersion(settings.Image), "image",
            "an image whose tag starts with {major}; pin single versions under images");
        foreach (var major in Sorted(settings.Images?.Keys))
        {
            var isThatVersion = $"{PostgresImage.MajorOf(settings.Images![major])}" == major;
            Need(draft, isThatVersion, $"images.{major}", $"an image whose tag starts with {major}");
        }
    }

    private static void CheckTier(Draft draft, string name, Tier tier)
    {
        var at = $"tiers.{name}";
        Need(draft, DomainName.IsLabel(name), at, "named with lower-case letters, digits and inner hyphens");
        Need(draft, tier.Instances is >= 1 and <= 9, $"{at}.instances", "from 1 to 9");
        Need(draft, Quantity.Parse(tier.Storage) >= 100 * Quantity.Mebibyte, $"{at}.storage", "a quantity of at least 100Mi");
        Need(draft, Quantity.Parse(tier.Cpu) > 0, $"{at}.cpu", "a quantity such as 500m or 2");
        Need(draft, Quantity.Parse(tier.Memory) >= 128 * Quantity.Mebibyte, $"{at}.memory", "a quantity of at least 128Mi");
        Need(draft, tier.Synchronous is "none" || (tier.Synchronous is "preferred" or "required" && tier.Instances != 1),
            $"{at}.synchronous", "none or, with two instances or more, preferred or required");
        Need(draft, tier.AntiAffinity is "preferred" or "required", $"{at}.antiAffinity", "preferred or required");
        Need(draft, CronSchedule.IsValid(tier.BackupSchedule), $"{at}.backupSchedule", CronSchedule.Rule);
        CheckPatch(draft, $"{at}.clusterPatch", tier.ClusterPatch ?? [], GuardedInCluster);
    }

    private static IEnumerable<string> Sorted(IEnumerable<string>? keys) => (keys ?? []).Order(StringComparer.Ordinal);

    private static void Need(Draft draft, bool holds, string field, string rule)
    {
        if (!holds)
        {
            draft.Refuse(SettingsField.Of(field), $"must be {rule}");
        }
    }

    [GeneratedRegex(@"^(s3|gs|https?)://[^/@\s]+(/\S*)?\z")]
    private static partial Regex Bucket();

    [GeneratedRegex(@"^[A-Za-z0-9_-]+\z")]
    private static partial Regex Library();

    [GeneratedRegex(@"^https?://[^@\s]+\z")]
    private static partial Regex Endpoint();

    [GeneratedRegex(@"^[1-9][0-9]*[dwm]\z")]
    private static partial Regex Retention();
}
