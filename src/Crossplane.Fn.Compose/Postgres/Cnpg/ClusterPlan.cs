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

    public required Tier Tier { get; init; }

    public required IReadOnlyList<Member> Members { get; init; }

    public Member Home => Members[0];

    public required ServerPlan Server { get; init; }

    public required string Image { get; init; }

    public required IReadOnlyDictionary<string, string> Parameters { get; init; }

    public required Archives Archives { get; init; }

    public required Switchover Switchover { get; init; }

    /// <summary>Weighs what the claim asks for against what exists. The draft gets what is refused or held back.</summary>
    public static ClusterPlan Settle(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        var tier = Tier.Of(spec.Tier, settings);
        var members = Topology.MembersOf(draft, spec, settings);
        var defaults = settings with { DefaultVersion = Archives.VersionOf(spec.Restore?.Archive) ?? settings.DefaultVersion };
        var server = ServerPlan.Settle(
            draft, spec, defaults, members[0].Existing(), version => UpgradeObstacle(members, settings.ImageOf(version)));
        var target = new TargetServer(server.Version, tier, members[0].Intended?.Postgresql?.Parameters);
        return new ClusterPlan
        {
            Spec = spec,
            Name = Names.OfServer(draft.Claim),
            Tier = tier,
            Members = members,
            Server = server,
            Image = settings.ImageOf(server.Version),
            Parameters = ServerParameters.Settle(draft, spec, target),
            Archives = Archives.Settle(draft, spec, settings, members, server.Version),
            Switchover = Switchover.Settle(draft, spec.Placement ?? new PlacementOptions(), members),
        };
    }

    private static string? UpgradeObstacle(IReadOnlyList<Member> members, string image)
    {
        if (members.Count > 1)
        {
            return "standbys cannot follow a major upgrade. Retire them, upgrade, and add them again";
        }

        var before = PostgresImage.DebianReleaseOf(members[0].Actual?.ImageName);
        var after = PostgresImage.DebianReleaseOf(image);
        return before is not null && after is not null && before != after
            ? $"an upgrade cannot go from Debian {before} to {after}. The platform's Settings need a {before} image of the "
                + "new version"
            : null;
    }
}
