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
        "tier", "region", "version", "confirmVersion", "distribution", "database", "locale", "storage", "extensions",
        "postgresql", "backups", "restore", "import", "pooler", "placement", "monitoring", "passwordSecretRef", "deletionPolicy",
    ];

    public bool Owns(string key) => key == Member.HomeKey;

    public Provided Compose(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        var plan = ClusterPlan.Settle(draft, spec, settings);
        var backups = new Backups(draft, plan);
        foreach (var member in plan.Members)
        {
            if (!plan.Switchover.IsForced || member == plan.Switchover.Primary)
            {
                AddMember(draft, plan, backups, member);
            }
            else
            {
                AddLostMember(draft, plan, backups, member);
            }
        }

        if (plan.Extensions.Count > 0)
        {
            Extensions.Add(draft, plan);
        }

        var primary = plan.Switchover.Primary;
        var extra = ExtraBackups.Settle(draft, plan, backups.HasBaseBackup(primary));
        (extra.Requested ?? extra.Retry)?.AddTo(draft, plan, primary);
        draft.Response.SetCondition(backups.ConditionOf(primary, extra));

        var status = StatusOf(draft, plan, backups) with
        {
            PasswordSecret = Names.OfResource(draft.Claim, Credentials.KeyOf(plan)),
            RequestedBackup = extra.Fulfilled,
        };
        var authority = CertificateAuthority.ReaderOf(
            primary.Site.ProviderConfig, primary.Status.Certificates?.ServerCASecret ?? $"{plan.Name}-ca");
        var provided = new Provided(EndpointOf(draft, plan), Credentials.ReadPassword(draft, plan), status)
        {
            DeclaredLost = [.. plan.Switchover.GivenUp.Select(member => member.Site.ProviderConfig)],
        };
        return provided.WithAuthority(
            draft, primary.Key("certificate"), authority with { LookAgainAt = primary.Status.Certificates?.ServerCASecret });
    }

    private static Endpoint EndpointOf(Draft draft, ClusterPlan plan)
    {
        var (site, database) = (plan.Switchover.Primary.Site, plan.Server.Database);
        var service = plan.Spec.Pooler?.Enabled == true ? Pooler.CheckAndChooseService(draft, plan) : plan.WriteService;
        return new Endpoint(site.HostOf(service, draft.Claim), Endpoint.DefaultPort, database, database)
        {
            ReadOnlyHost = plan.Tier.Instances > 1 ? site.HostOf(plan.ReadOnlyService, draft.Claim) : null,
        };
    }

    private static void AddMember(Draft draft, ClusterPlan plan, Backups backups, Member member)
    {
        var isCreated = member.IsHome ? plan.Origin.IsKnown : MayStart(member, plan.Home, backups);
        var cluster = KubernetesObject.Wrap(ClusterManifest.Of(draft, plan, member), "database", member.Site.ProviderConfig) with
        {
            Access = isCreated ? member.Cluster.Access : Access.ObserveOnly,
            IsRetained = plan.Spec.RetainsData,
            IsWatched = true,
            Holds = HoldsAnnotation.Data,
            Readiness = Transitions.ReadinessOf(plan, member),
        };

        // This goes first because the first of equally urgent reports is shown, and it says more than the Cluster's phase.
        FirstStart.Watch(draft, plan, member);
        cluster.AddTo(draft, member.Key(Member.HomeKey), HealthOf(draft, plan, member, isCreated));
        backups.Add(member, isCreated);
        if (plan.Spec.Pooler is { Enabled: true } pooler)
        {
            Pooler.Add(draft, plan, member, pooler);
        }

        if (plan.Spec.Monitoring?.Enabled == true)
        {
            Companions.AddPodMonitor(draft, plan, member);
        }
    }

    // After a failover the claim must become ready without the lost region: only then does its Secret change.
    private static void AddLostMember(Draft draft, ClusterPlan plan, Backups backups, Member member)
    {
        var health = draft.ComposeWithoutWaiting(() => AddMember(draft, plan, backups, member));
        if (!health.IsReady)
        {
            draft.Note($"Not waited for while forcePrimary is set: {health.Message}.");
        }
    }

    private static Health HealthOf(Draft draft, ClusterPlan plan, Member member, bool isCreated)
    {
        if (!isCreated)
        {
            return Health.Waiting(member.IsHome
                ? "The database waits for what it is to start from"
                : member.Describe("The standby") + " waits for the first base backup");
        }

        // An Object that has only observed so far reports that the Cluster does not exist. That is no error.
        var isBeingCreated = member.Live is null && member.Cluster is { Wrapper: not null, MayCreate: false };
        var health = isBeingCreated
            ? Health.OfManaged(null, member.Describe("The PostgreSQL cluster"))
            : ClusterHealth.Of(draft, member);
        return health switch
        {
            { State: not (HealthState.Ready or HealthState.Waiting) } => health,
            _ when member.IsHome && plan.Repair == RepairStep.Restarting => Health.Waiting("The restored database restarts once"),
            { IsReady: true } when member.IsHome && plan.Repair != RepairStep.None => Health.Waiting("The restore is starting"),
            { IsReady: true } when member == plan.Switchover.Primary && member is { Live: not null, TakesWrites: false } =>
                Health.Waiting(member.Describe("The PostgreSQL cluster") + " does not take writes yet"),
            _ => health,
        };
    }

    // A standby takes its settings from what is known of its home, and fails for good if there is no base backup yet.
    private static bool MayStart(Member standby, Member home, Backups backups)
    {
        var hasStarted = standby.Live is not null || standby.Cluster.MayCreate;
        return home.Cluster.Access == Access.Full && (hasStarted || backups.HasBaseBackup(home));
    }

    // People wait on status.primaryRegion, so it names a new primary only once that takes writes.
    private static Member LastWriter(Draft draft, ClusterPlan plan)
    {
        var primary = plan.Switchover.Primary;
        if (plan.Switchover.IsPromoted && primary.TakesWrites)
        {
            return primary;
        }

        var before = draft.Request.Composite.Status["primaryRegion"].AsText();
        return plan.Members.FirstOrDefault(member => member.Site.Region == before) ?? primary;
    }

    private static PostgresStatus StatusOf(Draft draft, ClusterPlan plan, Backups backups)
    {
        var primary = plan.Switchover.Primary;
        var writer = LastWriter(draft, plan);
        var standbys = plan.Members.Where(member => member != writer)
            .Select(member => member.Site.Region)
            .OfType<string>()
            .ToList();
        return new PostgresStatus
        {
            Cluster = plan.Name,
            Version = primary.DataVersion ?? plan.Server.Version,
            Distribution = plan.Distribution.Name,
            Phase = primary.Status.Phase,
            Instances = $"{primary.Status.ReadyInstances}/{plan.Tier.Instances}",
            Storage = plan.Server.Size,
            PrimaryRegion = writer.Site.Region,
            StandbyRegions = standbys.Count > 0 ? standbys : null,
            Archive = plan.Archives.Schedule is null ? null : plan.Archives.NameOf(primary),
            RecoveryParameters = plan.Archives.Schedule is null ? null : plan.RecoveryParameters,
            LastBackup = backups.LastBackup(primary),
            RestorableSince = backups.RestorableSince(primary),
        };
    }
}
