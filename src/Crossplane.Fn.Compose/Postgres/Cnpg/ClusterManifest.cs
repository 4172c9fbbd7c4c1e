using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Writes the Cluster of one member.</summary>
internal static class ClusterManifest
{
    public const string ApiVersion = "postgresql.cnpg.io/v1";

    private const string LoginAnnotation = Api.Group + "/login-epoch";

    public static Manifest Of(Draft draft, ClusterPlan plan, Member member)
    {
        var metadata = member.Site.Metadata(draft, plan.Name, "database", AnnotationsOf(draft, plan, member));
        var wanted = SpecOf(draft, plan, member);
        wanted = wanted with { InheritedMetadata = Inherited(metadata, LoginEpoch(member.Intended, wanted)) };
        var next = ValueView.From(Updates.NextStep(draft, plan, member, wanted), CnpgJson.Default.ClusterSpec);
        var spec = Updates.KeepWalVolume(draft, plan.Tier, member, Patched(draft, plan, next));
        var isRenamed = member.IsHome && plan.Repair == RepairStep.Recovering;
        return new Manifest(ApiVersion, "Cluster", metadata)
            .WithSpec(isRenamed ? TimelineRepair.WithInstanceName(spec, plan.Name) : spec);
    }

    private static ValueView Patched(Draft draft, ClusterPlan plan, ValueView spec)
    {
        if (ClusterParameters.RestOf(plan.Tier.ClusterPatch) is not { } patch)
        {
            return spec;
        }

        // What is written now has to be read back at every later call, also once the patch has been corrected.
        var patched = SpecPatch.Apply(spec, patch);
        draft.Read(patched, SettingsField.Of($"{plan.Tier.Path}.clusterPatch"), CnpgJson.Default.ClusterSpec);
        return patched;
    }

    private static Dictionary<string, string> AnnotationsOf(Draft draft, ClusterPlan plan, Member member)
    {
        var (origin, repair) = member.IsHome ? (plan.Origin, plan.Repair) : (null, RepairStep.None);
        string? MarkIf(bool isAwaited, string annotation) => isAwaited ? AwaitedRestart.Mark(member, annotation) : null;
        (string Name, string? Value)[] annotations =
        [
            (ClusterAnnotations.Archive, plan.Archives.NameOf(member)),
            (ClusterAnnotations.Primary, plan.Members.Count > 1 ? plan.Switchover.Primary.PeerName : null),
            (ClusterAnnotations.Distribution, plan.Distribution.Name),
            (ClusterAnnotations.RestoredFrom, origin?.SourceClaim),
            (ClusterAnnotations.RestoreCaveat, origin?.Caveat),
            (ClusterAnnotations.ImportedFrom, origin?.ImportSecret),
            (ClusterAnnotations.InheritedParameters, origin?.InheritedParameters),
            (ClusterAnnotations.RecoveryParameters, plan.RecoveryParameters),
            (ClusterAnnotations.RestoredAfter, MarkIf(repair == RepairStep.Restarting, ClusterAnnotations.RestoredAfter)),
            (ClusterAnnotations.ArchivingAfter,
                MarkIf(Updates.IsGettingArchiver(plan, member), ClusterAnnotations.ArchivingAfter)),
            (ClusterAnnotations.ArchiveGap, Updates.ArchiveGap(plan, member)),
            (ClusterAnnotations.PasswordVersion, Credentials.OwnVersion(draft, plan, member)),
            (TimelineRepair.ValidationAnnotation, repair == RepairStep.Recovering ? "disabled" : null),
        ];
        return annotations.Where(entry => entry.Value is not null).ToDictionary(entry => entry.Name, entry => entry.Value!);
    }

    private static ClusterSpec SpecOf(Draft draft, ClusterPlan plan, Member member)
    {
        var tier = plan.Tier;
        var archiver = Barman(plan, plan.Archives.NameOf(member)) with { IsWALArchiver = true };
        return new ClusterSpec
        {
            Instances = tier.Instances,
            ImageName = plan.Distribution.ImageOf(plan.Server.Version),
            Storage = new ClusterStorage(plan.Server.Size, plan.Server.StorageClass),
            Resources = new ClusterResources(
                new ResourceAmounts(tier.Cpu, tier.Memory),
                new ResourceAmounts(Memory: tier.Memory)),
            Postgresql = new ClusterPostgresql(
                plan.Parameters,
                tier.Synchronous == "none" ? null : new Synchronous("any", 1, tier.Synchronous),
                plan.Distribution.Preload is [] ? null : plan.Distribution.Preload),
            Bootstrap = BootstrapOf(plan, member),
            Affinity = new ClusterAffinity(tier.AntiAffinity, "kubernetes.io/hostname"),
            // A budget for a lone instance would block every drain of its node.
            EnablePDB = tier.Instances > 1,
            Certificates = new ClusterCertificates(HostsOf(draft, plan, member)),
            Plugins = plan.Archives.Schedule is null ? null : [archiver],
            ExternalClusters = SourcesOf(plan, member) is { Count: > 0 } sources ? sources : null,
            Replica = plan.Switchover.RoleOf(member),
        };
    }

    // The operator knows neither the pooler, which shows the same certificate, nor the domain under which a region is reached.
    private static List<string> HostsOf(Draft draft, ClusterPlan plan, Member member)
    {
        string[] services = [plan.WriteService, plan.ReadOnlyService, Pooler.NameOf(plan)];
        return [.. services.Select(service => member.Site.HostOf(service, draft.Claim))];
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

        var origin = plan.Origin;
        if (origin.Archive is null)
        {
            var import = origin.Import is { } source
                ? new LogicalImport("microservice", [source.Database], new ImportFrom(Origin.SourceName))
                : null;
            return new Bootstrap(
                new Initdb(database, database, secret, DataChecksums: true, origin.Locale, origin.Locale, import));
        }

        var target = origin.Time is null ? null : new RecoveryTarget(origin.Time);
        var awaited = plan.Repair == RepairStep.Looking ? TimelineRepair.MissingBackup : null;
        return new Bootstrap(Recovery: new Recovery(Origin.SourceName, database, database, secret, target, awaited));
    }

    private static List<ExternalCluster> SourcesOf(ClusterPlan plan, Member member)
    {
        var sources = new List<ExternalCluster>();
        if (member.IsHome && plan.Origin.Archive is { } archive)
        {
            sources.Add(new ExternalCluster(Origin.SourceName, Barman(plan, archive)));
        }
        else if (member.IsHome && plan.Origin.Import is { } import)
        {
            sources.Add(import.Server);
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
}
