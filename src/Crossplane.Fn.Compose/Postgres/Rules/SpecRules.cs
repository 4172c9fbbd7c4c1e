using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Compose.Postgres.Rules;

/// <summary>
/// What every backend refuses. The XRD's schema has done most of the checking; repeated here is only what could do
/// harm if an older or a foreign XRD let it through.
/// </summary>
internal static partial class SpecRules
{
    public const int OldestVersion = 14;
    public const int NewestVersion = 18;
    public const string ExtensionRule = "the name that CREATE EXTENSION takes, such as vector for pgvector";

    public static bool IsExtension(string? name) => name is not (null or "pgvector") && Identifier().IsMatch(name);

    /// <summary>Without <paramref name="settings"/>, which could not be read, the tier is not checked.</summary>
    public static void Check(Draft draft, PostgresSpec spec, PostgresSettings? settings)
    {
        if (draft.Claim.Namespace is null)
        {
            draft.Refuse(
                "kind",
                $"a database lives in its claim's namespace, and this XR has no claim; create a {draft.Claim.Kind}");
        }

        if (settings is not null)
        {
            CheckTier(draft, spec.Tier, [.. Tier.NamesIn(settings)]);
        }

        if (spec.Version is < OldestVersion or > NewestVersion)
        {
            draft.Refuse("spec.version", $"must be a major version from {OldestVersion} to {NewestVersion}");
        }

        if (spec.Storage?.Size is { } size && !(Quantity.Parse(size) >= 100 * Quantity.Mebibyte))
        {
            draft.Refuse("spec.storage.size", "must be a Kubernetes quantity of at least 100Mi, such as 20Gi");
        }

        if (spec.Backups?.Schedule is { } schedule && !CronSchedule.IsValid(schedule))
        {
            draft.Refuse("spec.backups.schedule", $"must be {CronSchedule.Rule}");
        }

        if (spec.Placement?.Mode == "active-active")
        {
            draft.Refuse(
                "spec.placement.mode",
                "PostgreSQL has one writable primary, so active-active is not possible; use active-hotstandby");
        }

        if (spec.Locale.OrNull() is { } locale && !Locales.IsValid(locale))
        {
            draft.Refuse("spec.locale", $"must be {Locales.Rule}");
        }

        CheckOrigin(draft, spec);
        CheckSecretMetadata(draft, spec.ConnectionSecretMetadata);
        CheckDatabase(draft, spec.Database);
        CheckExtensions(draft, spec.Extensions ?? []);
    }

    // If the claim means a tier that the Settings misname, that has been refused there.
    private static void CheckTier(Draft draft, string tier, List<string> known)
    {
        bool MeansMisnamedTier() => Spelling.Nearest(tier, known) is { } meant && !DomainName.IsLabel(meant);
        if (!known.Contains(tier) && !MeansMisnamedTier())
        {
            draft.Refuse("spec.tier", Spelling.MustBeOneOf(tier, known) + SettingsField.See("tiers"));
        }
    }

    private static void CheckOrigin(Draft draft, PostgresSpec spec)
    {
        if (spec.Restore?.Archive.OrNull() is { } archive && !Identifier().IsMatch(archive))
        {
            draft.Refuse("spec.restore.archive", "must be the status.archive of a claim in this namespace");
        }

        if (spec.Restore?.Time is { } time && Times.Parse(time) is null)
        {
            draft.Refuse("spec.restore.time", "must be a time that exists, with its zone, such as 2026-05-01T10:00:00Z");
        }

        if (spec.Restore is { ClaimRef: null } && !draft.Request.Composite.Spec["restore"]["archive"].Exists)
        {
            draft.Refuse("spec.restore", "needs a source; add claimRef or archive");
        }
        else if (spec.Restore is { Archive.Length: > 0, ClaimRef.Name.Length: > 0 })
        {
            draft.Refuse("spec.restore", "takes either archive or claimRef; remove one");
        }
        else if (spec.Restore is { IsAsked: true } && spec.ImportSecret is not null)
        {
            draft.Refuse("spec.import", "a database starts from either a restore or an import; remove one");
        }
        else if (spec.Restore is { IsAsked: true } && spec.Locale.OrNull() is not null)
        {
            draft.Refuse("spec.locale", "a restored database has the locale of its source; remove this, or use import");
        }
    }

    private static void CheckSecretMetadata(Draft draft, SecretMetadata? metadata)
    {
        const string Field = "spec.connectionSecretMetadata";
        var (labels, annotations) = (metadata?.Labels?.ToList() ?? [], metadata?.Annotations?.Keys.ToList() ?? []);
        foreach (var name in labels.Where(label => !MetadataRules.IsLabel(label.Key, label.Value)).Select(label => label.Key))
        {
            draft.Refuse($"{Field}.labels.{name}", MetadataRules.NotALabel);
        }

        // These decide which resource the Secret stands for, and whether it may be deleted.
        static bool IsOurs(string name) => name.Split('/') is [Api.Group or "crossplane.io", _];
        foreach (var name in annotations.Where(name => !MetadataRules.IsKey(name) || IsOurs(name)))
        {
            draft.Refuse($"{Field}.annotations.{name}", $"must be a Kubernetes annotation outside crossplane.io and {Api.Group}");
        }

        if (labels.Count + annotations.Count > 0 && !draft.Claim.IsNamespacedComposite)
        {
            draft.HoldBack(Field, "Crossplane writes the Secret of a claim itself, and cannot label it; remove this, or use "
                + "the namespaced flavour");
        }
    }

    private static void CheckDatabase(Draft draft, string? name)
    {
        if (name is not null && !Identifier().IsMatch(name))
        {
            draft.Refuse("spec.database", "must be lower-case letters, digits, underscores and hyphens");
        }
        else if (name is not null && ReservedName().IsMatch(name))
        {
            draft.Refuse("spec.database", $"PostgreSQL or its operator keeps the name {name} for itself; choose another");
        }
    }

    private static void CheckExtensions(Draft draft, IReadOnlyList<string> names)
    {
        foreach (var (index, name) in names.Index())
        {
            if (!IsExtension(name))
            {
                draft.Refuse($"spec.extensions[{index}]", $"must be {ExtensionRule}");
            }
        }
    }

    [GeneratedRegex(@"^[a-z0-9][a-z0-9_-]*\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"^(pg_|cnpg_|(postgres|template[01]|streaming_replica|public|none)\z)")]
    private static partial Regex ReservedName();
}
