using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Everything that the objects of one claim have in common, settled before any of them is written.</summary>
internal sealed class ClusterPlan
{
    public ClusterPlan(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        Spec = spec;
        Name = Names.OfServer(draft.Claim);
        Tier = Tier.Of(spec.Tier, settings);
        Members = Topology.MembersOf(draft, spec, settings);
        var defaults = settings with { DefaultVersion = Archives.VersionOf(spec.Restore?.Archive) ?? settings.DefaultVersion };
        Server = ServerPlan.Settle(draft, spec, defaults, Home.Existing(), version => UpgradeObstacle(settings.ImageOf(version)));
        Image = settings.ImageOf(Server.Version);
        Parameters = ServerParameters.Of(draft, spec, Tier);
        Archives = new Archives(draft, spec, settings, Members, Server.Version);
        Switchover = new Switchover(draft, spec.Placement ?? new PlacementOptions(), Members);
    }

    public PostgresSpec Spec { get; }

    /// <summary>The name of the Cluster, the same in every region.</summary>
    public string Name { get; }

    public Tier Tier { get; }

    public IReadOnlyList<Member> Members { get; }

    public Member Home => Members[0];

    public ServerPlan Server { get; }

    public string Image { get; }

    public IReadOnlyDictionary<string, string> Parameters { get; }

    public Archives Archives { get; }

    public Switchover Switchover { get; }

    private string? UpgradeObstacle(string image)
    {
        if (Members.Count > 1)
        {
            return "standbys cannot follow a major upgrade. Retire them, upgrade, and add them again";
        }

        var (before, after) = (PostgresImage.DebianReleaseOf(Home.Actual?.ImageName), PostgresImage.DebianReleaseOf(image));
        return before is not null && after is not null && before != after
            ? $"an upgrade cannot go from Debian {before} to {after}. The platform's Settings need a {before} image of the "
                + "new version"
            : null;
    }
}
