using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Everything that the objects of one claim have in common, settled before any of them is written.</summary>
internal sealed record ClusterPlan
{
    public required PostgresSpec Spec { get; init; }

    /// <summary>The name of the Cluster, the same in every region.</summary>
    public required string Name { get; init; }

    public string WriteService => $"{Name}-rw";

    public string ReadOnlyService => $"{Name}-ro";

    public required Tier Tier { get; init; }

    public required IReadOnlyList<Member> Members { get; init; }

    public Member Home => Members[0];

    public required ServerPlan Server { get; init; }

    public required Origin Origin { get; init; }

    public required RepairStep Repair { get; init; }

    public required Distribution Distribution { get; init; }

    public required IReadOnlyList<string> Extensions { get; init; }

    public required IReadOnlyDictionary<string, string> Parameters { get; init; }

    public required Archives Archives { get; init; }

    public required Switchover Switchover { get; init; }

    /// <summary>What a restore of this database's archive needs.</summary>
    public required string? RecoveryParameters { get; init; }

    /// <summary>Weighs what the claim asks for against what exists. The draft gets what is refused or held back.</summary>
    public static ClusterPlan Settle(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        var tier = Tier.Of(spec.Tier, settings);
        var members = Topology.MembersOf(draft, spec, settings);
        var home = members[0];
        var origin = Origin.Settle(draft, spec, home);
        spec = spec with
        {
            Database = spec.Database ?? origin.Source?.Database,
            Distribution = spec.Distribution.OrNull() ?? origin.Source?.Distribution,
        };

        var distribution = Distribution.Settle(draft, spec, settings, home);
        var defaults = settings with { DefaultVersion = Archives.VersionOf(origin.Archive) ?? settings.DefaultVersion };
        var server = ServerPlan.Settle(
            draft, spec, defaults, home.Existing(), version => UpgradeObstacle(members, distribution, version));
        if (home.Actual is null && origin.Locale is { } locale and not Locales.Default)
        {
            distribution.CheckLocale(draft, locale, server.Version);
        }

        var extensions = distribution.SettleExtensions(draft, spec, server.Version, exists: home.Actual is not null);
        var target = new TargetServer(server.Version, tier, home.Intended?.Postgresql?.Parameters)
        {
            Preloaded = distribution.Preload,
            HasDefaultVersion = spec.Version is null && home.Actual is null && origin.Archive is null,
        };
        var parameters = ClusterParameters.Settle(draft, spec with { Extensions = extensions }, settings, origin, target);
        var plan = new ClusterPlan
        {
            Spec = spec,
            Name = Names.OfServer(draft.Claim),
            Tier = tier,
            Members = members,
            Server = server,
            Origin = origin,
            Repair = TimelineRepair.NextStep(origin, home),
            Distribution = distribution,
            Extensions = extensions,
            Parameters = parameters,
            RecoveryParameters = RecoveryParametersOf(home, parameters),
            Archives = Archives.Settle(draft, spec, settings, members, server.Version),
            Switchover = Switchover.Settle(draft, spec.Placement ?? new PlacementOptions(), members),
        };
        RestoreSource.Check(draft, spec, plan);
        return plan;
    }

    private static string? RecoveryParametersOf(Member home, Dictionary<string, string> parameters)
    {
        // A Cluster of an earlier release has no such annotation, so its present parameters count too.
        var before = RecoveryLimits.RaisedTo(
            home.Remembered(ClusterAnnotations.RecoveryParameters), home.Intended?.Postgresql?.Parameters ?? parameters);
        return RecoveryLimits.RaisedTo(before, parameters);
    }

    private static string? UpgradeObstacle(IReadOnlyList<Member> members, Distribution distribution, int version)
    {
        if (members.Count > 1)
        {
            return "standbys cannot follow a major upgrade. Retire them, upgrade, and add them again";
        }

        var before = PostgresImage.DebianReleaseOf(members[0].Actual?.ImageName);
        var after = PostgresImage.DebianReleaseOf(distribution.ImageOf(version));
        var setting = distribution.Own is null ? $"images.{version}" : $"distributions.{distribution.Name}.image";
        return before is not null && after is not null && before != after
            ? $"an upgrade cannot go from Debian {before} to {after}. The platform's Settings need a {before} image of the "
                + $"new version as postgres.{setting}"
            : null;
    }
}
