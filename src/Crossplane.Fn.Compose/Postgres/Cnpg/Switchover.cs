using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>
/// Decides which member takes writes. A switchover has two steps, so that there are never two primaries: the old one
/// is demoted and reports a token, and only then is the new one promoted with it. The state is in the Clusters
/// themselves: the <c>replica.primary</c> of the target names the old primary until the second step.
/// </summary>
internal sealed class Switchover
{
    private const string Field = "spec.placement.primary";

    private readonly IReadOnlyList<Member> members;
    private readonly Replica targetRole;

    private Switchover(IReadOnlyList<Member> members, Member primary, bool isForced)
    {
        this.members = members;
        Primary = primary;
        IsForced = isForced;
        targetRole = RoleOfTarget();
    }

    /// <summary>The member that takes writes, or is about to.</summary>
    public Member Primary { get; }

    /// <summary>Whether the claim declares the old primary lost.</summary>
    public bool IsForced { get; }

    /// <summary>The members that a forced failover does without.</summary>
    public IEnumerable<Member> GivenUp => members.Where(member => IsForced && member != Primary);

    public bool IsPromoted => targetRole.Primary == Primary.PeerName;

    /// <summary>The old primary, while its token is awaited.</summary>
    public Member? Demoting => IsPromoted ? null : Named(targetRole.Primary, members);

    public static Switchover Settle(Draft draft, PlacementOptions placement, IReadOnlyList<Member> members)
    {
        var primary = ChooseTarget(draft, placement, members);
        var isForced = placement.ForcePrimary.OrNull() is { } forced && forced == primary.Site.Region;
        var switchover = new Switchover(members, primary, isForced);
        if (!switchover.IsPromoted)
        {
            draft.Report(
                Health.Waiting($"Switching over to {primary.Site.Region}: waiting for the old primary to stop taking writes"));
        }

        return switchover;
    }

    /// <summary>Whether a member takes writes, or any other still looks to it as the primary.</summary>
    public static bool Involves(Member member, IEnumerable<Member> others) =>
        others.Append(member).Any(any => any.Intended?.Replica?.Primary == member.PeerName)
        || others.Any(other => other.Live?.Replica?.Primary == member.PeerName);

    /// <summary>Null for a database without standbys.</summary>
    public Replica? RoleOf(Member member)
    {
        if (members.Count == 1)
        {
            return null;
        }

        return member == Primary ? targetRole : new Replica(member.PeerName, Primary.PeerName, Source: Primary.PeerName);
    }

    private static Member? Named(string? peerName, IReadOnlyList<Member> members) =>
        members.FirstOrDefault(member => member.PeerName == peerName);

    /// <summary>Whom a member has been told is the primary.</summary>
    private static Member PrimaryKnownTo(Member member, IReadOnlyList<Member> members) =>
        Named(member.Intended?.Replica?.Primary, members) ?? members[0];

    private static Member ChooseTarget(Draft draft, PlacementOptions placement, IReadOnlyList<Member> members)
    {
        var current = CurrentTarget(members);
        if (placement.Primary.OrNull() is not { } region || region == current.Site.Region)
        {
            return current;
        }

        if (members.FirstOrDefault(member => member.Site.Region == region) is not { } wanted)
        {
            draft.Refuse(Field, "must be one of placement.regions");
            return current;
        }

        var isSettled = PrimaryKnownTo(current, members) == current && current.Live?.Replica?.Primary == current.PeerName;
        var maySwitch = isSettled && ClusterHealth.Of(draft, wanted).IsReady;
        if (wanted.Live is not null && (placement.ForcePrimary == region || maySwitch))
        {
            return wanted;
        }

        draft.Report(
            Health.Waiting($"The switchover to {region} starts once the standby there is healthy and no other is under way"));
        return current;
    }

    private static Member CurrentTarget(IReadOnlyList<Member> members) =>
        Named(members[0].Remembered(ClusterAnnotations.Primary), members)
        ?? PrimaryKnownTo(members[0], members);

    private Replica RoleOfTarget()
    {
        var self = Primary.PeerName;
        var old = PrimaryKnownTo(Primary, members);
        if (old == Primary)
        {
            // CloudNativePG wants a source even for the primary.
            var source = members.FirstOrDefault(member => member != Primary)?.PeerName;
            return new Replica(self, self, source, Primary.Intended?.Replica?.PromotionToken);
        }

        var token = old.Live?.Replica?.Primary == self ? old.Status.DemotionToken.OrNull() : null;
        var isFresh = token is not null && token != Primary.Status.LastPromotionToken;
        return isFresh || IsForced
            ? new Replica(self, self, old.PeerName, isFresh ? token : null)
            : new Replica(self, old.PeerName, old.PeerName);
    }
}
