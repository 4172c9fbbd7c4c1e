using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The image of a database, with what it is known to have. The platform's default one has no name.</summary>
internal sealed record Distribution(string? Name, PostgresSettings Settings, DistributionSettings? Own)
{
    private const string Field = "spec.distribution";

    public IReadOnlyList<string> Preload => Own?.Preload ?? [];

    public static Distribution Settle(Draft draft, PostgresSpec spec, PostgresSettings settings, Member home)
    {
        var asked = spec.Distribution.OrNull();
        var name = home.Actual is null ? asked : home.Remembered(ClusterAnnotations.Distribution);
        if (asked is not null && asked != name)
        {
            draft.HoldBack(Field, $"stays {name ?? "the platform's default"}; for another, import the database into a new claim");
        }

        var own = name is null ? null : settings.Distributions?.GetValueOrDefault(name);
        if (name is not null && own is null)
        {
            RefuseUnknown(draft, name, settings, exists: home.Actual is not null);
        }

        return new Distribution(name, settings, own);
    }

    public string ImageOf(int version) => (Own is null ? Settings : new PostgresSettings(Image: Own.Image)).ImageOf(version);

    /// <summary>The claim's extensions, without those that the image is known to lack.</summary>
    public IReadOnlyList<string> SettleExtensions(Draft draft, PostgresSpec spec, int version, bool exists)
    {
        if (ExtensionsOf(version) is not { } known)
        {
            return spec.ExtensionNames;
        }

        Action<string, string> refuse = exists ? draft.HoldBack : draft.Refuse;
        foreach (var (index, name) in (spec.Extensions ?? []).Index().Where(extension => !known.Contains(extension.Item)))
        {
            var list = Own is null ? "distributions" : $"distributions.{Name}.extensions";
            var lack = $"the image does not have {name}{RemedyFor(name, known)}{SettingsField.See(list)}";
            var (field, message) =
                OfferedNames.FaultOfExtension(name, Own?.Extensions, list) ?? ($"spec.extensions[{index}]", lack);
            refuse(field, message);
        }

        return [.. spec.ExtensionNames.Where(known.Contains)];
    }

    /// <summary>Refuses a locale that initdb would not find in the standard image.</summary>
    public void CheckLocale(Draft draft, string locale, int version)
    {
        if (PostgresImage.IsStandard(ImageOf(version)) && ImageLocales.Judge(locale).Fault is { } fault)
        {
            draft.Refuse("spec.locale", fault);
        }
    }

    private static void RefuseUnknown(Draft draft, string name, PostgresSettings settings, bool exists)
    {
        List<string> known = [.. (settings.Distributions?.Keys ?? []).Order(StringComparer.Ordinal)];
        if (exists)
        {
            draft.RefuseChange(SettingsField.Of("distributions"), $"the database runs on {name}; put that distribution back");
        }
        else
        {
            var lack = known is [] ? "there are none to choose from; remove this" : Spelling.MustBeOneOf(name, known);
            var (field, message) =
                OfferedNames.FaultOfDistribution(name, settings) ?? (Field, lack + SettingsField.See("distributions"));
            draft.Refuse(field, message);
        }
    }

    // Null for an image whose contents nobody has stated.
    private IReadOnlyCollection<string>? ExtensionsOf(int version) => Own switch
    {
        { Extensions: { } added } => [.. StandardImage.ExtensionsOf(version), .. added],
        null when PostgresImage.IsStandard(ImageOf(version)) => StandardImage.ExtensionsOf(version),
        _ => null,
    };

    private string RemedyFor(string extension, IReadOnlyCollection<string> known)
    {
        var offers = Settings.Distributions?.Where(other => other.Value?.Extensions?.Contains(extension) == true);
        return offers?.Select(other => other.Key).Order(StringComparer.Ordinal).FirstOrDefault() is { } distribution
            ? $"; create the claim with distribution: {distribution}"
            : Spelling.Hint(extension, known).OrNull() ?? "; ask the platform for a distribution that has it";
    }
}
