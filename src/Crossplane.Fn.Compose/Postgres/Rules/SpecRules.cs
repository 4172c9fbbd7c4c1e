using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Rules;

/// <summary>
/// What every backend refuses. The XRD's schema has done most of the checking; repeated here is only what could do
/// harm if an older or a foreign XRD let it through.
/// </summary>
internal static partial class SpecRules
{
    public const int OldestVersion = 14;
    public const int NewestVersion = 18;

    public static void Check(Draft draft, PostgresSpec spec)
    {
        if (draft.Claim.Namespace is null)
        {
            draft.Refuse(
                "kind",
                $"a database lives in its claim's namespace, and this XR has no claim; create a {draft.Claim.Kind}");
        }

        if (!Tier.Names.Contains(spec.Tier))
        {
            draft.Refuse("spec.tier", $"must be one of {string.Join(", ", Tier.Names)}");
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

        if (spec.Restore?.Archive.OrNull() is { } archive && !Identifier().IsMatch(archive))
        {
            draft.Refuse("spec.restore.archive", "must be the status.archive of a claim in this namespace");
        }

        if (spec.Placement?.Mode == "active-active")
        {
            draft.Refuse(
                "spec.placement.mode",
                "PostgreSQL has one writable primary, so active-active is not possible; use active-hotstandby");
        }

        CheckDatabase(draft, spec.Database);
        CheckExtensions(draft, spec.Extensions ?? []);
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
            if (name is null or "pgvector" || !Identifier().IsMatch(name))
            {
                draft.Refuse(
                    $"spec.extensions[{index}]",
                    "must be the name that CREATE EXTENSION takes, such as vector for pgvector");
            }
        }
    }

    [GeneratedRegex(@"^[a-z0-9][a-z0-9_-]*\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"^(pg_|cnpg_|(postgres|template[01]|streaming_replica|public|none)\z)")]
    private static partial Regex ReservedName();
}
