using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Writes the Cluster of one member.</summary>
internal static class ClusterManifest
{
    public const string ApiVersion = "postgresql.cnpg.io/v1";

    /// <summary>Remembers the archive's name also while backups are off.</summary>
    public const string ArchiveAnnotation = Api.Group + "/archive";

    /// <summary>The member that takes writes, or that a switchover is heading for.</summary>
    public const string PrimaryAnnotation = Api.Group + "/primary";

    private const string LoginAnnotation = Api.Group + "/login-epoch";

    public static Manifest Of(Draft draft, ClusterPlan plan, Member member)
    {
        var annotations = new Dictionary<string, string> { [ArchiveAnnotation] = plan.Archives.NameOf(member) };
        if (plan.Members.Count > 1)
        {
            annotations[PrimaryAnnotation] = plan.Switchover.Primary.PeerName;
        }

        var metadata = member.Site.Metadata(draft, plan.Name, "database", annotations);
        var spec = SpecOf(plan, member);
        spec = spec with { InheritedMetadata = Inherited(metadata, LoginEpoch(member.Intended, spec)) };
        return new Manifest(ApiVersion, "Cluster", metadata)
            .WithSpec(GrowVolumeFirst(draft, member, spec), CnpgJson.Default.ClusterSpec);
    }

    private static ClusterSpec SpecOf(ClusterPlan plan, Member member)
    {
        var tier = plan.Tier;
        var archiver = Barman(plan, plan.Archives.NameOf(member)) with { IsWALArchiver = true };
        return new ClusterSpec
        {
            Instances = tier.Instances,
            ImageName = plan.Image,
            Storage = new ClusterStorage(plan.Server.Size, plan.Server.StorageClass),
            Resources = new ClusterResources(
                new ResourceAmounts(tier.Cpu, tier.Memory),
                new ResourceAmounts(Memory: tier.Memory)),
            Postgresql = new ClusterPostgresql(
                plan.Parameters,
                tier.Synchronous == "none" ? null : new Synchronous("any", 1, tier.Synchronous)),
            Bootstrap = BootstrapOf(plan, member),
            Affinity = new ClusterAffinity(tier.AntiAffinity, "kubernetes.io/hostname"),
            // A budget for a lone instance would block every drain of its node.
            EnablePDB = tier.Instances > 1,
            Plugins = plan.Archives.Schedule is null ? null : [archiver],
            ExternalClusters = SourcesOf(plan, member) is { Count: > 0 } sources ? sources : null,
            Replica = plan.Switchover.RoleOf(member),
        };
    }

    // The operator sets the app.kubernetes.io labels of what it creates.
    private static Metadata? Inherited(Metadata metadata, string? loginEpoch)
    {
        var labels = metadata.Labels!
            .Where(label => !label.Key.StartsWith("app.kubernetes.io/", StringComparison.Ordinal))
            .ToDictionary();
        var annotations = loginEpoch is null ? null : new Dictionary<string, string> { [LoginAnnotation] = loginEpoch };
        return labels.Count > 0 || annotations is not null
            ? new Metadata(Labels: labels.Count > 0 ? labels : null, Annotations: annotations)
            : null;
    }

    // An instance applies each version of its Secret once. After a time under another region's password, or the
    // claim's own, only a change to the Secret makes it apply its password again.
    private static string? LoginEpoch(ClusterSpec? before, ClusterSpec now)
    {
        var epoch = before?.InheritedMetadata?.Annotations?.GetValueOrDefault(LoginAnnotation);
        var isChanged = before is not null
            && (before.PasswordSecret != now.PasswordSecret || (before.IsStandby && !now.IsStandby));
        return isChanged ? Names.Hash($"after {epoch}", 8) : epoch;
    }

    private static Bootstrap BootstrapOf(ClusterPlan plan, Member member)
    {
        var database = plan.Server.Database;
        var secret = plan.Spec.PasswordSecret is { } name ? new SecretName(name) : null;
        if (!member.IsHome)
        {
            return new Bootstrap(Recovery: new Recovery(plan.Home.PeerName, database, database, secret));
        }

        if (plan.Archives.Origin is not { } origin)
        {
            return new Bootstrap(new Initdb(database, database, secret, DataChecksums: true));
        }

        var target = origin.Time is null ? null : new RecoveryTarget(origin.Time);
        return new Bootstrap(Recovery: new Recovery(Archives.OriginName, database, database, secret, target));
    }

    private static List<ExternalCluster> SourcesOf(ClusterPlan plan, Member member)
    {
        var sources = new List<ExternalCluster>();
        if (member.IsHome && plan.Archives.Origin is { } origin)
        {
            sources.Add(new ExternalCluster(Archives.OriginName, Barman(plan, origin.Archive)));
        }

        if (plan.Members.Count > 1)
        {
            sources.AddRange(
                plan.Members.Select(peer => new ExternalCluster(peer.PeerName, Barman(plan, plan.Archives.NameOf(peer)))));
        }

        return sources;
    }

    private static Plugin Barman(ClusterPlan plan, string archive) =>
        new(Archives.PluginName, new BarmanParameters(plan.Name, archive));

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
