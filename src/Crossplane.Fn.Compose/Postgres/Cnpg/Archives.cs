using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Which archives a claim writes to and starts from. They lie in a folder of the claim's namespace.</summary>
internal sealed class Archives
{
    public const string PluginName = "barman-cloud.cloudnative-pg.io";
    public const string OriginName = "origin";

    public Archives(Draft draft, PostgresSpec spec, PostgresSettings settings, IReadOnlyList<Member> members, int version)
    {
        Store = settings.Backups;
        Name = ChooseName(draft, members[0], version);
        Origin = SettleOrigin(draft, spec, members[0]);

        var schedule = spec.Backups?.Schedule ?? Tier.Of(spec.Tier, settings).BackupSchedule;
        Schedule = Store is null ? null : CronSchedule.Convert(schedule, draft.Claim.Identity);
        foreach (var option in Store is null ? spec.OptionsInUse().Intersect(["backups", "restore"]) : [])
        {
            draft.Refuse(
                $"spec.{option}",
                "the platform has no backup storage; remove this, or set postgres.backups in its Settings");
        }

        if (members.Count > 1 && Schedule is null)
        {
            draft.Refuse("spec.placement.mode", "a standby is fed from the archive, so it needs a backup schedule, "
                + "and postgres.backups in the platform's Settings");
        }
    }

    public BackupSettings? Store { get; }

    /// <summary>The archive of the home member.</summary>
    public string Name { get; }

    /// <summary>Null where there are no backups.</summary>
    public string? Schedule { get; }

    /// <summary>What the database was restored from, or is to be.</summary>
    public RestoreOptions? Origin { get; }

    public string NameOf(Member member) => member.IsHome ? Name : $"{Name}-{member.Site.Region}";

    // A new Cluster refuses an archive that is not empty, and an upgraded one must not continue its old one.
    private static string ChooseName(Draft draft, Member home, int version)
    {
        var current = home.Intended?.Plugins?.FirstOrDefault(plugin => plugin.Name == PluginName)?.Parameters?.ServerName
            ?? home.Cluster.Intended?.Annotation(ClusterManifest.ArchiveAnnotation);
        if (current is null)
        {
            return Names.WithHash(draft.Claim.Name, $"{draft.Claim.Identity}/{draft.Request.Composite.Uid}");
        }

        var before = PostgresImage.MajorOf(home.Intended?.ImageName) ?? version;
        return before == version ? current : Names.WithHash(draft.Claim.Name, $"{current}/{version}");
    }

    private RestoreOptions? SettleOrigin(Draft draft, PostgresSpec spec, Member home)
    {
        var wanted = spec.Restore?.Archive.OrNull() is null ? null : spec.Restore;
        var origin = home.Actual is { } existing ? OriginOf(existing) : wanted;
        if (wanted is not null && wanted != origin)
        {
            draft.Hold("spec.restore", "acts only when a database is created, and this one exists; put it in a new claim");
        }
        else if (wanted?.Archive == Name)
        {
            draft.Refuse("spec.restore.archive", "is this claim's own archive; restore it into a new claim");
        }
        else if (wanted is not null && (spec.Database is null || spec.Version is null))
        {
            draft.Note(
                "A restore needs the database name and the version of its source; the defaults are used where none is set.");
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
}
