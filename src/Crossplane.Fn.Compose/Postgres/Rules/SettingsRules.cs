using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Compose.Postgres.Rules;

/// <summary>Checks the platform's choices. Crossplane holds a step's input to no schema.</summary>
internal static partial class SettingsRules
{
    private const string Root = "input.postgres";

    public static void Check(Draft draft, PostgresSettings settings)
    {
        var isSupported = settings.DefaultVersion is >= SpecRules.OldestVersion and <= SpecRules.NewestVersion;
        Need(draft, isSupported, "defaultVersion", $"from {SpecRules.OldestVersion} to {SpecRules.NewestVersion}");
        Need(draft, DomainName.IsValid(settings.ClusterDomain), "clusterDomain", "a domain such as cluster.local");
        CheckImages(draft, settings);
        foreach (var name in Sorted(settings.Tiers?.Keys))
        {
            CheckTier(draft, name, Tier.Of(name, settings));
        }

        foreach (var code in Sorted(settings.Regions?.Keys))
        {
            var isValid = settings.Regions![code] is { ProviderConfig.Length: > 0 } region
                && DomainName.IsValid(region.ClusterDomain ?? settings.ClusterDomain);
            Need(draft, isValid, $"regions.{code}", "an object with a providerConfig and, optionally, a valid clusterDomain");
        }

        if (settings.Backups is { } backups)
        {
            Need(draft, Bucket().IsMatch(backups.DestinationPath), "backups.destinationPath", "a path such as s3://backups");
            Need(draft, Retention().IsMatch(backups.Retention), "backups.retention", "days, weeks or months, such as 30d");
            Need(draft, DomainName.IsValid(backups.CredentialsSecret), "backups.credentialsSecret", "the name of a Secret");
            Need(draft, backups.EndpointURL is null || Endpoint().IsMatch(backups.EndpointURL), "backups.endpointURL",
                "an http or https URL without credentials");
        }
    }

    private static void CheckImages(Draft draft, PostgresSettings settings)
    {
        var template = settings with { Images = null };
        var followsVersion = PostgresImage.MajorOf(template.ImageOf(SpecRules.OldestVersion)) == SpecRules.OldestVersion
            && settings.Image.Contains("{major}", StringComparison.Ordinal);
        Need(draft, followsVersion, "image", "an image whose tag starts with {major}; pin single versions under images");
        foreach (var major in Sorted(settings.Images?.Keys))
        {
            var isThatVersion = $"{PostgresImage.MajorOf(settings.Images![major])}" == major;
            Need(draft, isThatVersion, $"images.{major}", $"an image whose tag starts with {major}");
        }
    }

    private static void CheckTier(Draft draft, string name, Tier tier)
    {
        var at = $"tiers.{name}";
        Need(draft, Tier.Names.Contains(name), at, $"one of {string.Join(", ", Tier.Names)}");
        Need(draft, tier.Instances is >= 1 and <= 9, $"{at}.instances", "from 1 to 9");
        Need(draft, Quantity.Parse(tier.Storage) >= 100 * Quantity.Mebibyte, $"{at}.storage", "a quantity of at least 100Mi");
        Need(draft, Quantity.Parse(tier.Cpu) > 0, $"{at}.cpu", "a quantity such as 500m or 2");
        Need(draft, Quantity.Parse(tier.Memory) >= 128 * Quantity.Mebibyte, $"{at}.memory", "a quantity of at least 128Mi");
        Need(draft, tier.Synchronous is "none" || (tier.Synchronous is "preferred" or "required" && tier.Instances > 1),
            $"{at}.synchronous", "none or, with two instances or more, preferred or required");
        Need(draft, tier.AntiAffinity is "preferred" or "required", $"{at}.antiAffinity", "preferred or required");
        Need(draft, CronSchedule.IsValid(tier.BackupSchedule), $"{at}.backupSchedule", CronSchedule.Rule);
    }

    private static IEnumerable<string> Sorted(IEnumerable<string>? keys) => (keys ?? []).Order(StringComparer.Ordinal);

    private static void Need(Draft draft, bool holds, string field, string rule)
    {
        if (!holds)
        {
            draft.Refuse($"{Root}.{field}", $"must be {rule}");
        }
    }

    [GeneratedRegex(@"^s3://[^/@\s]+(/\S*)?\z")]
    private static partial Regex Bucket();

    [GeneratedRegex(@"^https?://[^@\s]+\z")]
    private static partial Regex Endpoint();

    [GeneratedRegex(@"^[1-9][0-9]*[dwm]\z")]
    private static partial Regex Retention();
}
