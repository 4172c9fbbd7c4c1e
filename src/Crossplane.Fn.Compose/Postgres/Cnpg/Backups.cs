using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The objects of the Barman Cloud plugin, and what they say about the backups.</summary>
internal sealed class Backups(Draft draft, ClusterPlan plan)
{
    public const string ConditionType = "BackupsWorking";
    public const string ArchivingFailing = "ArchivingFailing";
    public const string LastBackupCondition = "LastBackupSucceeded";

    private const string StoreKey = "object-store";

    public void Add(Member member, bool isCreated)
    {
        var archives = plan.Archives;
        if (archives.Store is { } store && (archives.Schedule is not null || plan.Origin.Archive is not null))
        {
            AddStore(member, store);
        }

        if (archives.Schedule is { } schedule && isCreated)
        {
            AddSchedule(member, schedule);
        }
    }

    public string? LastBackup(Member member)
    {
        var time = Window(member)["lastSuccessfulBackupTime"];
        return IsAfterGap(member, time.AsTime()) ? time.AsText() : null;
    }

    public string? RestorableSince(Member member) => Window(member)["firstRecoverabilityPoint"].AsText();

    // The Cluster's condition comes sooner than the store's status, but may speak of an earlier archive.
    public bool HasBaseBackup(Member member) => Windows(member).Exists
        ? LastBackup(member) is not null
        : member.Cluster.Live is { } live
            && live.HasTrueCondition(LastBackupCondition)
            && IsAfterGap(member, live.Since(LastBackupCondition));

    /// <summary>A Cluster is ready whatever becomes of its backups, so they get a condition of their own.</summary>
    public Condition ConditionOf(Member member, ExtraBackups extra)
    {
        var archiving = member.Cluster.Live?.FindCondition("ContinuousArchiving");
        var backup = member.Cluster.Live?.FindCondition(LastBackupCondition);
        return plan.Archives switch
        {
            { Store: null } => Condition.False(ConditionType, "NotConfigured", "The platform's Settings name no backup storage"),
            { Schedule: null } => Condition.False(ConditionType, "SwitchedOff", "The backup schedule is none"),
            _ when archiving?.Status == ConditionStatus.False =>
                Condition.False(ConditionType, ArchivingFailing, Explained(archiving.Message, "It is tried again all the time")),
            _ when extra.Requested?.Error is { } error => Failed(error),
            _ when extra.IsRequestOpen => Condition.False(ConditionType, "Waiting", "The requested backup is not finished"),
            _ when backup?.Reason == "LastBackupFailed" && extra.Requested is null =>
                Failed(extra.Retry?.Error ?? backup.Message),
            _ when !HasBaseBackup(member) => Condition.False(ConditionType, "Waiting", "The first base backup is not finished"),
            _ => Condition.True(ConditionType, "Available"),
        };
    }

    private Condition Failed(string? error) =>
        Condition.False(ConditionType, "BackupFailed", Explained(error, "It is tried again, after pauses that grow to an hour"));

    // Barman's own words are often just "exit status 1".
    private string Explained(string? error, string outlook) =>
        $"{ForeignMessage.Relay(error ?? "")}. Check the store's address and credentials; "
        + $"kubectl logs -l cnpg.io/cluster={plan.Name} -c plugin-barman-cloud has the cause. {outlook}";

    private bool IsAfterGap(Member member, DateTimeOffset? time) =>
        Times.Parse(Updates.ArchiveGap(plan, member)) is not { } gap || time > gap;

    private ValueView Window(Member member) => Windows(member)[plan.Archives.NameOf(member)];

    private ValueView Windows(Member member) =>
        KubernetesObject.Live(draft.Observed(member.Key(StoreKey)))?.Status["serverRecoveryWindow"] ?? default;

    private void AddStore(Member member, BackupSettings store)
    {
        var credentials = store.CredentialsSecret is { } secret
            ? new S3Credentials(
                new KeyReference(secret, store.AccessKeyIdKey), new KeyReference(secret, store.SecretAccessKeyKey))
            : null;
        var path = $"{store.DestinationPath.TrimEnd('/')}/{draft.Claim.Namespace}";
        var spec = new ObjectStoreSpec(
            new StoreConfiguration(path, store.EndpointURL, credentials, new Compressed(), new Compressed()),
            plan.Spec.Backups?.Retention ?? store.Retention);
        var manifest = new Manifest("barmancloud.cnpg.io/v1", "ObjectStore", member.Site.Metadata(draft, plan.Name, "backups"))
            .WithSpec(SpecPatch.Apply(ValueView.From(spec, CnpgJson.Default.ObjectStoreSpec), store.ObjectStorePatch));

        // A retained Cluster goes on archiving, and would fill its disk without the store.
        Companions.Add(draft, member, StoreKey, manifest, isRetained: plan.Spec.RetainsData);
    }

    // Named by the data's version: after an upgrade a new schedule starts, and takes the new archive's first backup at once.
    private void AddSchedule(Member member, string schedule)
    {
        var suffix = $"pg{member.DataVersion ?? plan.Server.Version}";
        var key = $"backups-{suffix}";

        // A running Cluster that has only just been given the plugin would fail that first backup, as would a restart.
        var isEquipped = plan.Repair == RepairStep.None
            && (member.Status.Phase is null || (member.IsHealthy && !Updates.IsGettingArchiver(plan, member)));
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
