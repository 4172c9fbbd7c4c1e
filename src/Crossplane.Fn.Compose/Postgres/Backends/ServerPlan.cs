using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Backends;

/// <summary>What is known of a server that exists. Any part may be missing from an object that was made by hand.</summary>
/// <param name="Version">The major version that it is meant to run.</param>
/// <param name="DataVersion">That of its data, which is lower during an upgrade and after one that failed.</param>
/// <param name="Size">The size of each volume.</param>
/// <param name="StorageClass">Null for the cluster's default.</param>
/// <param name="Database">The name of the database.</param>
internal sealed record ExistingServer(int? Version, int? DataVersion, string? Size, string? StorageClass, string? Database)
{
    public int? HighestVersion => Version is null || DataVersion > Version ? DataVersion : Version;
}

/// <summary>
/// The choices that cannot be taken back, settled between what the claim asks for and what exists. A change that is
/// refused keeps its present value, so that it blocks no other change. A default counts for new servers only.
/// </summary>
internal sealed record ServerPlan(int Version, string Size, string? StorageClass, string Database)
{
    public const string DefaultDatabase = "app";

    /// <param name="draft">Gets the refusals.</param>
    /// <param name="spec">What the claim asks for.</param>
    /// <param name="settings">The defaults.</param>
    /// <param name="existing">Null for a new server.</param>
    /// <param name="upgradeObstacle">Why the backend cannot upgrade to a version; null if it can.</param>
    public static ServerPlan Settle(
        Draft draft,
        PostgresSpec spec,
        PostgresSettings settings,
        ExistingServer? existing,
        Func<int, string?> upgradeObstacle)
    {
        var tier = Tier.Of(spec.Tier, settings);
        var fresh = new ServerPlan(
            spec.Version ?? settings.DefaultVersion,
            spec.Storage?.Size ?? tier.Storage,
            spec.Storage?.StorageClass.OrNull() ?? settings.StorageClass.OrNull(),
            spec.Database ?? DefaultDatabase);
        if (existing is null)
        {
            return fresh;
        }

        return new ServerPlan(
            SettleVersion(draft, spec, existing, upgradeObstacle) ?? fresh.Version,
            SettleSize(draft, spec, tier, fresh.Size, existing.Size),
            SettleStorageClass(draft, spec.Storage?.StorageClass.OrNull(), existing.StorageClass),
            SettleDatabase(draft, spec.Database, existing.Database) ?? fresh.Database);
    }

    public static void HoldBackRename(Draft draft, string current) => draft.HoldBack(
        "spec.database", $"stays {current}, since a database cannot be renamed; create a new claim and copy the data");

    private static int? SettleVersion(Draft draft, PostgresSpec spec, ExistingServer existing, Func<int, string?> upgradeObstacle)
    {
        var current = existing.HighestVersion;
        if (current is null || spec.Version is not { } wanted || wanted == current)
        {
            return current;
        }

        var obstacle = wanted switch
        {
            _ when wanted < (existing.DataVersion ?? current) =>
                "PostgreSQL cannot be downgraded. Dump the data into a new claim",
            // This takes back an upgrade that has not changed the data.
            _ when wanted < current => null,
            < 16 => "an upgrade in place must go to 16 or later",
            _ when spec.ConfirmVersion != wanted =>
                $"an upgrade takes the database offline. Set confirmVersion: {wanted} to go ahead",
            _ => upgradeObstacle(wanted),
        };
        if (obstacle is not null)
        {
            draft.HoldBack("spec.version", $"stays {current}: {obstacle}");
        }

        return obstacle is null ? wanted : current;
    }

    private static string SettleSize(Draft draft, PostgresSpec spec, Tier tier, string wanted, string? current)
    {
        if (current is null || Quantity.Parse(current) is not { } size || Quantity.Parse(wanted) > size)
        {
            return wanted;
        }

        if (Quantity.Parse(wanted) < size)
        {
            draft.HoldBack(
                spec.Storage?.Size is null ? "spec.tier" : "spec.storage.size",
                $"the volume stays at {current}, since it cannot shrink to {wanted}; set storage.size: {current}"
                + (spec.Storage?.Size is null ? SettingsField.See($"{tier.Path}.storage") : ""));
        }

        return current;
    }

    private static string? SettleStorageClass(Draft draft, string? wanted, string? current)
    {
        if (wanted is not null && wanted != current)
        {
            draft.HoldBack(
                "spec.storage.storageClass",
                $"stays {current ?? "the cluster's default"}, since existing volumes cannot change their class; "
                + "restore into a new claim");
        }

        return current;
    }

    private static string? SettleDatabase(Draft draft, string? wanted, string? current)
    {
        if (wanted is not null && current is not null && wanted != current)
        {
            HoldBackRename(draft, current);
        }

        return current;
    }
}
