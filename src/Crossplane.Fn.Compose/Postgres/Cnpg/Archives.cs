using System.Globalization;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Which archives a claim writes to. They lie in a folder of the claim's namespace.</summary>
/// <param name="Store">Null where the platform has no backup storage.</param>
/// <param name="Name">The archive of the home member.</param>
/// <param name="Schedule">Null where there are no backups.</param>
internal sealed partial record Archives(BackupSettings? Store, string Name, string? Schedule)
{
    public const string PluginName = "barman-cloud.cloudnative-pg.io";

    private const string StandbyNeedsBackups = "a standby is fed from the archive, so it needs a backup schedule";

    public static Archives Settle(
        Draft draft, PostgresSpec spec, PostgresSettings settings, IReadOnlyList<Member> members, int version)
    {
        var store = settings.Backups;
        var name = ChooseName(draft, members[0], version);
        var tier = Tier.Of(spec.Tier, settings);
        var asked = spec.Backups?.Schedule ?? tier.BackupSchedule;
        var schedule = store is null ? null : CronSchedule.Convert(asked, draft.Claim.Identity);
        if (store is null)
        {
            RefuseWithoutStore(draft, spec, hasStandby: members.Count > 1);
        }
        else if (schedule is null)
        {
            RefuseWithoutSchedule(draft, spec, tier, hasStandby: members.Count > 1);
        }

        return new Archives(store, name, schedule);
    }

    public string NameOf(Member member) => member.IsHome ? Name : $"{Name}-{member.Site.Region}";

    /// <summary>The major version that an archive of ours was written by.</summary>
    public static int? VersionOf(string? archive) =>
        Version().Match(archive ?? "") is { Success: true } match
            ? int.Parse(match.ValueSpan["-pg".Length..], CultureInfo.InvariantCulture)
            : null;

    private static void RefuseWithoutStore(Draft draft, PostgresSpec spec, bool hasStandby)
    {
        foreach (var option in spec.OptionsInUse().Intersect(["backups", "restore"]))
        {
            draft.Refuse(
                $"spec.{option}",
                "the platform has no backup storage; remove this, or set postgres.backups in its Settings");
        }

        if (hasStandby)
        {
            draft.Refuse("spec.placement.mode", $"{StandbyNeedsBackups}, and postgres.backups in the platform's Settings");
        }
    }

    private static void RefuseWithoutSchedule(Draft draft, PostgresSpec spec, Tier tier, bool hasStandby)
    {
        var isOffInTier = spec.Backups?.Schedule is null && tier.BackupSchedule == CronSchedule.None;
        var seeTier = isOffInTier ? SettingsField.See($"{tier.Path}.backupSchedule") : "";
        if (hasStandby)
        {
            draft.Refuse("spec.placement.mode", StandbyNeedsBackups + seeTier);
        }

        if (spec.Backups?.Request.OrNull() is not null)
        {
            draft.HoldBack("spec.backups.request", "backups are switched off; set a schedule, or remove this" + seeTier);
        }
    }

    // The name has the XR's uid in it, because a new Cluster refuses an archive that is not empty. It ends in the version, so
    // that an upgraded Cluster starts a new archive, and one whose upgrade failed returns to its old one.
    private static string ChooseName(Draft draft, Member home, int version)
    {
        var current = home.Intended?.Plugins?.FirstOrDefault(plugin => plugin.Name == PluginName)?.Parameters?.ServerName
            ?? home.Remembered(ClusterAnnotations.Archive);
        if (current is not null && (PostgresImage.MajorOf(home.Intended?.ImageName) ?? version) == version)
        {
            return current;
        }

        var incarnation = current ?? Names.WithHash(draft.Claim.Name, $"{draft.Claim.Identity}/{draft.Request.Composite.Uid}");
        return $"{Version().Replace(incarnation, "", 1)}-pg{version}";
    }

    [GeneratedRegex("(?<=-[0-9a-f]{8})-pg[0-9]{2}(?=-|$)", RegexOptions.RightToLeft)]
    private static partial Regex Version();
}
