using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The objects of the Barman Cloud plugin, and what they say about the backups.</summary>
internal sealed class Backups(Draft draft, ClusterPlan plan)
{
    private const string ConditionType = "BackupsWorking";
    private const string StoreKey = "object-store";

    public void Add(Member member, bool isCreated)
    {
        var archives = plan.Archives;
        if (archives.Store is { } store && (archives.Schedule is not null || archives.Origin is not null))
        {
            AddStore(member, store);
        }

        if (archives.Schedule is { } schedule && isCreated)
        {
            AddSchedule(member, schedule);
        }
    }

    public string? LastBackup(Member member) => Window(member)["lastSuccessfulBackupTime"].AsText();

    public string? RestorableSince(Member member) => Window(member)["firstRecoverabilityPoint"].AsText();

    // The Cluster's condition comes sooner than the store's status, but may speak of an earlier archive.
    public bool HasBaseBackup(Member member) => Windows(member).Exists
        ? LastBackup(member) is not null
        : member.Cluster.Live?.HasTrueCondition("LastBackupSucceeded") == true;

    /// <summary>A Cluster is ready whatever becomes of its backups, so they get a condition of their own.</summary>
    public Condition ConditionOf(Member member)
    {
        var archiving = member.Cluster.Live?.FindCondition("ContinuousArchiving");
        var backup = member.Cluster.Live?.FindCondition("LastBackupSucceeded");
        return plan.Archives switch
        {
            { Store: null } => Condition.False(ConditionType, "NotConfigured", "The platform's Settings name no backup storage"),
            { Schedule: null } => Condition.False(ConditionType, "SwitchedOff", "The backup schedule is none"),
            _ when archiving?.Status == ConditionStatus.False =>
                Condition.False(ConditionType, "ArchivingFailing", Health.Relay(archiving.Message ?? "")),
            _ when backup?.Reason == "LastBackupFailed" =>
                Condition.False(ConditionType, "BackupFailed", Health.Relay(backup.Message ?? "")),
            _ when !HasBaseBackup(member) => Condition.False(ConditionType, "Waiting", "The first base backup is not finished"),
            _ => Condition.True(ConditionType, "Available"),
        };
    }

    private ValueView Window(Member member) => Windows(member)[plan.Archives.NameOf(member)];

    private ValueView Windows(Member member) =>
        KubernetesObject.Live(draft.Observed(member.Key(StoreKey)))?.Status["serverRecoveryWindow"] ?? default;

    private void AddStore(Member member, BackupSettings store)
    {
        var credentials = new S3Credentials(
            new KeyReference(store.CredentialsSecret, store.AccessKeyIdKey),
            new KeyReference(store.CredentialsSecret, store.SecretAccessKeyKey));
        var path = $"{store.DestinationPath.TrimEnd('/')}/{draft.Claim.Namespace}";
        var spec = new ObjectStoreSpec(
            new StoreConfiguration(path, store.EndpointURL, credentials, new Compressed(), new Compressed()),
            plan.Spec.Backups?.Retention ?? store.Retention);
        var manifest = new Manifest("barmancloud.cnpg.io/v1", "ObjectStore", member.Site.Metadata(draft, plan.Name, "backups"))
            .WithSpec(spec, CnpgJson.Default.ObjectStoreSpec);

        // A retained Cluster goes on archiving, and would fill its disk without the store.
        Companions.Add(draft, member, StoreKey, manifest, isRetained: plan.Spec.RetainsData);
    }

    // Named by the data's version: after an upgrade a new schedule starts, and takes the new archive's first backup at once.
    private void AddSchedule(Member member, string schedule)
    {
        var suffix = $"pg{member.DataVersion ?? plan.Server.Version}";
        var key = $"backups-{suffix}";

        // A running Cluster that has only just been given the plugin would fail that first backup, and nobody retries it.
        var isEquipped = member.Status.Phase is null || (member.HasArchiver && member.Status.Phase == Member.HealthyPhase);
        if (!isEquipped && draft.Observed(member.Key(key)) is null)
        {
            return;
        }

        var spec = new ScheduledBackupSpec(new NameReference(plan.Name), schedule, new NameReference(Archives.PluginName));
        var metadata = member.Site.Metadata(draft, $"{plan.Name}-{suffix}", "backups");
        var manifest = new Manifest(ClusterManifest.ApiVersion, "ScheduledBackup", metadata)
            .WithSpec(spec, CnpgJson.Default.ScheduledBackupSpec);
        Companions.Add(draft, member, key, manifest);
    }
}
