using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The regions that have a copy of the database, home first.</summary>
internal static class Topology
{
    private const string Field = "spec.placement.regions";

    public static IReadOnlyList<Member> MembersOf(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        var placement = spec.Placement ?? new PlacementOptions();
        var cluster = new GuardedObject(draft.Observed(Member.HomeKey));
        List<Member> members = [new(draft, Site.Home(draft, spec, settings, cluster), cluster, isHome: true)];

        var regions = placement.Regions ?? [];
        var home = members[0].Site.Region;
        if (regions.Count > 0 && !regions.Contains(home) && !draft.IsRefused)
        {
            draft.Refuse(Field, $"must include {home}, the region of the database itself");
        }

        foreach (var region in regions.Distinct().Where(region => region != home).Order(StringComparer.Ordinal))
        {
            var standby = new GuardedObject(draft.Observed(Member.StandbyKey(Member.HomeKey, region)));
            var site = Site.Of(draft, settings, region, standby, Field);
            members.Add(new Member(draft, site, standby, isHome: false));
        }

        CheckMode(draft, placement, settings, members);
        CheckLeavers(draft, placement, members);
        CheckFollowed(draft, members);
        return members;
    }

    private static void CheckMode(Draft draft, PlacementOptions placement, PostgresSettings settings, List<Member> members)
    {
        var wantsStandby = placement.Mode == "active-hotstandby";
        if (wantsStandby != members.Count > 1)
        {
            draft.Refuse(Field, wantsStandby
                ? "active-hotstandby needs at least two regions"
                : "single-region takes one region; set mode: active-hotstandby for more");
        }
        else if (!draft.IsRefused)
        {
            CheckClusters(draft, settings, members);
        }
    }

    private static void CheckClusters(Draft draft, PostgresSettings settings, List<Member> members)
    {
        foreach (var sharers in members.GroupBy(member => member.Site.ProviderConfig).Where(group => group.Count() > 1))
        {
            if (settings.Regions is not { Count: > 0 })
            {
                draft.Refuse(
                    Field, "each region needs a ProviderConfig of its own under postgres.regions in the platform's Settings");
                return;
            }

            foreach (var region in sharers.Select(member => member.Site.Region).Order(StringComparer.Ordinal).Skip(1))
            {
                draft.Refuse(
                    SettingsField.Of($"regions.{region}.providerConfig"),
                    $"another region has {sharers.Key} too, and a standby needs a cluster of its own; give each its own");
            }
        }
    }

    // A new claim may take back a retained standby without knowing of its primary, and would make it a second one.
    private static void CheckFollowed(Draft draft, List<Member> members)
    {
        if (!draft.IsRefused
            && members[0].Intended?.Replica?.Primary is { } followed
            && !members.Exists(member => member.PeerName == followed))
        {
            draft.RefuseChange(Field, $"the database here is a standby that follows {followed}; list that region too");
        }
    }

    private static void CheckLeavers(Draft draft, PlacementOptions placement, List<Member> members)
    {
        var prefix = Member.StandbyKey(Member.HomeKey, "");
        var leavers = draft.Request.Observed
            .Where(observed => observed.Key.StartsWith(prefix, StringComparison.Ordinal))
            .Where(observed => HoldsAnnotation.IsOn(observed.Value))
            .Select(observed => observed.Key[prefix.Length..])
            .Except(members.Select(member => member.Site.Region ?? ""))
            .Order(StringComparer.Ordinal);
        foreach (var region in leavers)
        {
            var standby = new GuardedObject(draft.Observed(prefix + region));
            var leaver = new Member(draft, members[0].Site with { Region = region }, standby, isHome: false);
            if (placement.Retire?.Contains(region) != true)
            {
                draft.RefuseChange(
                    Field,
                    $"{region} has a live copy of the database; list it again, or add it to placement.retire");
            }
            else if (Switchover.Involves(leaver, members))
            {
                draft.RefuseChange("spec.placement.retire", $"{region} is the primary, or part of a switchover; "
                    + "keep it in regions until another region has taken over");
            }
            else
            {
                draft.Retire(prefix + region);
            }
        }
    }
}
