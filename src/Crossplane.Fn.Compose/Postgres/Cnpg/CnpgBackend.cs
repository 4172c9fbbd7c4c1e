using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>A CloudNativePG Cluster of the claim's own, in each of its regions.</summary>
internal sealed class CnpgBackend : IPostgresBackend
{
    public string Name => "cnpg";

    public IReadOnlyList<string> Options { get; } =
    [
        "tier", "region", "version", "confirmVersion", "database", "storage", "extensions", "postgresql", "backups",
        "restore", "pooler", "placement", "monitoring", "passwordSecretRef", "deletionPolicy",
    ];

    public bool Owns(string key) => key == Member.HomeKey;

    public Provided Compose(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        var plan = ClusterPlan.Settle(draft, spec, settings);
        var backups = new Backups(draft, plan);
        foreach (var member in plan.Members)
        {
            // After a failover the claim must become ready without the lost region: only then does its Secret change.
            if (!plan.Switchover.IsForced || member == plan.Switchover.Primary)
            {
                AddMember(draft, plan, backups, member);
            }
            else if (draft.ComposeWithoutWaiting(() => AddMember(draft, plan, backups, member)) is { IsReady: false } health)
            {
                draft.Note($"Not waited for while forcePrimary is set: {health.Message}.");
            }
        }

        var primary = plan.Switchover.Primary;
        if (spec.ExtensionNames.Count > 0)
        {
            Companions.AddExtensions(draft, plan, primary);
        }

        var reader = new SecretReader(
            primary.Site.ProviderConfig,
            spec.PasswordSecret ?? $"{plan.Name}-app",
            ("password", "password"));
        var key = spec.PasswordSecret is null ? primary.Key("credentials") : reader.KeyAfter("credentials");
        var password = reader.AddTo(draft, key)?.ConnectionDetail("password");
        draft.Response.SetCondition(backups.ConditionOf(primary));

        var service = spec.Pooler?.Enabled == true ? Companions.PoolerName(plan) : $"{plan.Name}-rw";
        var database = plan.Server.Database;
        return new Provided(
            new Endpoint(primary.Site.HostOf(service, draft.Claim), Endpoint.DefaultPort, database, database),
            plan.Switchover.IsPromoted ? password : null,
            StatusOf(plan, backups) with { PasswordSecret = Names.OfResource(draft.Claim, key) });
    }

    private static void AddMember(Draft draft, ClusterPlan plan, Backups backups, Member member)
    {
        var isCreated = member.IsHome || MayStart(member, plan.Home, backups);
        var cluster = KubernetesObject.Wrap(ClusterManifest.Of(draft, plan, member), "database", member.Site.ProviderConfig) with
        {
            Access = isCreated ? member.Cluster.Access : Access.ObserveOnly,
            IsRetained = plan.Spec.RetainsData,
            Holds = HoldsAnnotation.Data,
            Readiness = Transitions.ReadinessOf(plan, member),
        };
        var health = isCreated
            ? member.Health()
            : Health.Waiting(member.Describe("The standby") + " waits for the first base backup");
        cluster.AddTo(draft, member.Key(Member.HomeKey), health);

        backups.Add(member, isCreated);
        if (plan.Spec.Pooler is { Enabled: true } pooler)
        {
            Companions.AddPooler(draft, plan, member, pooler);
        }

        if (plan.Spec.Monitoring?.Enabled == true)
        {
            Companions.AddPodMonitor(draft, plan, member);
        }
    }

    // A standby takes its settings from what is known of its home, and fails for good if there is no base backup yet.
    private static bool MayStart(Member standby, Member home, Backups backups)
    {
        var hasStarted = standby.Live is not null
            || (standby.Cluster.Wrapper is { } wrapper && ManagementPolicies.Allows(wrapper, "Create"));
        return home.Cluster.Access == Access.Full && (hasStarted || backups.HasBaseBackup(home));
    }

    private static PostgresStatus StatusOf(ClusterPlan plan, Backups backups)
    {
        var primary = plan.Switchover.Primary;
        var standbys = plan.Members.Where(member => member != primary)
            .Select(member => member.Site.Region)
            .OfType<string>()
            .ToList();
        return new PostgresStatus
        {
            Cluster = plan.Name,
            Version = primary.DataVersion ?? plan.Server.Version,
            Phase = primary.Status.Phase,
            Instances = $"{primary.Status.ReadyInstances}/{plan.Tier.Instances}",
            Storage = plan.Server.Size,
            PrimaryRegion = primary.Site.Region,
            StandbyRegions = standbys.Count > 0 ? standbys : null,
            Archive = plan.Archives.Schedule is null ? null : plan.Archives.NameOf(primary),
            LastBackup = backups.LastBackup(primary),
            RestorableSince = backups.RestorableSince(primary),
        };
    }
}
