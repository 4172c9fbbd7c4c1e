using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>How a running Cluster gets to the spec that is wanted: with what kind of restart, and in which order.</summary>
internal static class Updates
{
    public static ClusterSpec NextStep(Draft draft, ClusterPlan plan, Member member, ClusterSpec wanted)
    {
        var spec = GrowVolumeFirst(draft, member, wanted);

        // A major upgrade is offline anyway. A primary without its archiver could never finish stepping down.
        var isUpgrading = member.Live is not null && member.DataVersion != plan.Server.Version;
        return spec.Instances > 1 && !isUpgrading && !IsGettingArchiver(plan, member)
            ? SeparateImageFromParameters(draft, member, spec with { PrimaryUpdateMethod = "switchover" })
            : spec;
    }

    public static bool IsGettingArchiver(ClusterPlan plan, Member member) =>
        plan.Archives.Schedule is not null
        && member.HasStarted
        && (!member.HasArchiver || AwaitedRestart.IsPending(member, ClusterAnnotations.ArchivingAfter));

    /// <summary>No WAL is archived while backups are off, so a base backup from before that leads only up to the gap.</summary>
    public static string? ArchiveGap(ClusterPlan plan, Member member) => IsGettingArchiver(plan, member)
        ? AwaitedRestart.Mark(member, ClusterAnnotations.ArchivingAfter)
        : member.Remembered(ClusterAnnotations.ArchiveGap);

    /// <summary>The operator would refuse the whole update over a volume that shrinks or goes.</summary>
    public static ValueView KeepWalVolume(Draft draft, Tier tier, Member member, ValueView spec)
    {
        var wanted = spec["walStorage"]["size"].AsText();
        if (member.Intended?.WalStorage?.Size is not { } size || Quantity.Parse(wanted) >= Quantity.Parse(size))
        {
            return spec;
        }

        var setting = $"{tier.Path}.clusterPatch.walStorage.size";
        var (field, message) = wanted is not null && Quantity.Parse(wanted) is null
            ? (SettingsField.Of(setting), "must be a quantity such as 20Gi")
            : ("spec.tier", $"the WAL volume stays at {size}, since it can neither shrink nor go; choose a tier with one"
                + SettingsField.See(setting));
        draft.HoldBack(field, message);
        return spec.With("walStorage", member.Cluster.Intended!.Spec["walStorage"]);
    }

    // Under switchover, the operator refuses an update that changes both the image and the parameters. So the image changes
    // first, with the parameters that were last asked for, and new parameters follow once the Cluster has that image.
    private static ClusterSpec SeparateImageFromParameters(Draft draft, Member member, ClusterSpec spec)
    {
        if (member.Live is not { } live || live.ImageName == spec.ImageName)
        {
            return spec;
        }

        // If that is refused too, the parameters last asked for never reached the Cluster. Then the image has to wait.
        if (WasRefusedForChangingBoth(member))
        {
            return spec with { ImageName = live.ImageName };
        }

        draft.Note(member.Describe("The image") + " changes first; any new parameters follow.");
        return spec with { Postgresql = spec.Postgresql! with { Parameters = member.Intended?.Postgresql?.Parameters } };
    }

    private static bool WasRefusedForChangingBoth(Member member) =>
        member.Cluster.Wrapper?.FindCondition("Synced")?.Message is { } error
        && error.Contains("change image name and configuration at the same time", StringComparison.Ordinal);

    // A Cluster that gets a larger volume and other resources in one update can wait for its instances for ever.
    private static ClusterSpec GrowVolumeFirst(Draft draft, Member member, ClusterSpec spec)
    {
        if (member.Live is not { } live || member.Intended is not { } intended || HaveSameRequests(live, spec))
        {
            return spec;
        }

        var isGrowing = Quantity.Parse(spec.Storage?.Size) > Quantity.Parse(live.Storage?.Size)
            || member.Status.ResizingPVC?.Count > 0;
        if (!isGrowing)
        {
            return spec;
        }

        draft.Note(member.Describe("The volume") + " grows first; the rest of the new tier follows.");
        return spec with { Instances = intended.Instances, Resources = intended.Resources, Postgresql = intended.Postgresql };
    }

    private static bool HaveSameRequests(ClusterSpec one, ClusterSpec other) =>
        Quantity.Parse(one.Resources?.Requests?.Cpu) == Quantity.Parse(other.Resources?.Requests?.Cpu)
        && Quantity.Parse(one.Resources?.Requests?.Memory) == Quantity.Parse(other.Resources?.Requests?.Memory);
}
