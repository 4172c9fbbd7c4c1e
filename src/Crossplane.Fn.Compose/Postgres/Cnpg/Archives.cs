using System.Globalization;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Which archives a claim writes to and starts from. They lie in a folder of the claim's namespace.</summary>
/// <param name="Store">Null where the platform has no backup storage.</param>
/// <param name="Name">The archive of the home member.</param>
/// <param name="Schedule">Null where there are no backups.</param>
/// <param name="Origin">What the database was restored from, or is to be.</param>
internal sealed partial record Archives(BackupSettings? Store, string Name, string? Schedule, RestoreOptions? Origin)
{
    public const string PluginName = "barman-cloud.cloudnative-pg.io";
    public const string OriginName = "origin";

    public static Archives Settle(
        Draft draft, PostgresSpec spec, PostgresSettings settings, IReadOnlyList<Member> members, int version)
    {
        var store = settings.Backups;
        var name = ChooseName(draft, members[0], version);
        var origin = SettleOrigin(draft, spec, members[0], name, version);
        var asked = spec.Backups?.Schedule ?? Tier.Of(spec.Tier, settings).BackupSchedule;
        var schedule = store is null ? null : CronSchedule.Convert(asked, draft.Claim.Identity);
        foreach (var option in store is null ? spec.OptionsInUse().Intersect(["backups", "restore"]) : [])
        {
            draft.Refuse(
                $"spec.{option}",
                "the platform has no backup storage; remove this, or set postgres.backups in its Settings");
        }

        if (members.Count > 1 && schedule is null)
        {
            draft.Refuse("spec.placement.mode", "a standby is fed from the archive, so it needs a backup schedule, "
                + "and postgres.backups in the platform's Settings");
        }

        return new Archives(store, name, schedule, origin);
    }

    public string NameOf(Member member) => member.IsHome ? Name : $"{Name}-{member.Site.Region}";

    /// <summary>The major version that an archive of ours was written by.</summary>
    public static int? VersionOf(string? archive) =>
        Version().Match(archive ?? "") is { Success: true } match
            ? int.Parse(match.ValueSpan["-pg".Length..], CultureInfo.InvariantCulture)
            : null;

    // A new Cluster refuses an archive that is not empty, hence the uid. An upgraded one must not continue its old
    // archive and one whose upgrade failed must, hence the version.
    private static string ChooseName(Draft draft, Member home, int version)
    {
        var current = home.Intended?.Plugins?.FirstOrDefault(plugin => plugin.Name == PluginName)?.Parameters?.ServerName
            ?? home.Cluster.Intended?.Annotation(ClusterManifest.ArchiveAnnotation);
        if (current is not null && (PostgresImage.MajorOf(home.Intended?.ImageName) ?? version) == version)
        {
            return current;
        }

        var incarnation = current ?? Names.WithHash(draft.Claim.Name, $"{draft.Claim.Identity}/{draft.Request.Composite.Uid}");
        return $"{Version().Replace(incarnation, "", 1)}-pg{version}";
    }

    private static RestoreOptions? SettleOrigin(Draft draft, PostgresSpec spec, Member home, string ownArchive, int version)
    {
        var wanted = spec.Restore?.Archive.OrNull() is null ? null : spec.Restore;
        var origin = home.Actual is { } existing ? OriginOf(existing) : wanted;
        if (wanted is not null && wanted != origin)
        {
            draft.HoldBack("spec.restore", "acts only when a database is created, and this one exists; put it in a new claim");
        }
        else if (wanted?.Archive == ownArchive)
        {
            draft.Refuse("spec.restore.archive", "is this claim's own archive; restore it into a new claim");
        }
        else if (home.Actual is null && VersionOf(wanted?.Archive) is { } written && written != version)
        {
            draft.Refuse(
                "spec.version",
                $"the archive was written by PostgreSQL {written}; restore with that, and upgrade later");
        }
        else if (wanted is not null && spec.Database is null)
        {
            draft.Note("A restore needs the database name of its source, and without spec.database that is taken to be app.");
        }

        return origin;
    }

    private static RestoreOptions? OriginOf(ClusterSpec cluster)
    {
        var recovery = cluster.Bootstrap?.Recovery;
        var archive =
            cluster.ExternalClusters?.FirstOrDefault(source => source.Name == recovery?.Source)?.Plugin?.Parameters?.ServerName;
        return archive is null ? null : new RestoreOptions(archive, recovery?.RecoveryTarget?.TargetTime);
    }

    [GeneratedRegex("(?<=-[0-9a-f]{8})-pg[0-9]{2}(?=-|$)", RegexOptions.RightToLeft)]
    private static partial Regex Version();
}
