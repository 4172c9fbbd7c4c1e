using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>PgBouncer in front of a member.</summary>
internal static class Pooler
{
    private const string PodsKey = "pooler-pods";
    private const string CertificateAnnotation = Api.Group + "/certificate-version";

    public static string NameOf(ClusterPlan plan) => $"{plan.Name}-pooler";

    public static void Add(Draft draft, ClusterPlan plan, Member member, PoolerOptions options)
    {
        var parameters = new Dictionary<string, string>
        {
            ["max_client_conn"] = "1000",
            // Without these, drivers that prepare statements fail in transaction mode, and JDBC fails to connect.
            ["max_prepared_statements"] = "200",
            ["ignore_startup_parameters"] = "extra_float_digits",
        };
        var spec = new PoolerSpec(
            new NameReference(plan.Name),
            Math.Min(plan.Tier.Instances, 2),
            new PgBouncer(options.PoolMode, parameters));

        // PgBouncer goes on showing the Cluster's old certificate until something about its Pooler changes.
        var annotations = member.Status.SecretsResourceVersion?.ServerSecretVersion is { } version
            ? new Dictionary<string, string> { [CertificateAnnotation] = version }
            : null;
        var metadata = member.Site.Metadata(draft, NameOf(plan), "pooler", annotations);
        var manifest = new Manifest(ClusterManifest.ApiVersion, "Pooler", metadata)
            .WithSpec(spec, CnpgJson.Default.PoolerSpec);
        Companions.Add(draft, member, "pooler", manifest);
    }

    /// <summary>Composes a check of the primary's pooler, and returns the Service that the Secret is to point at.</summary>
    public static string CheckAndChooseService(Draft draft, ClusterPlan plan)
    {
        var primary = plan.Switchover.Primary;
        var key = primary.Key(PodsKey);
        var before = draft.Request.Composite.Status["host"].AsText();
        var isInUse = before == primary.Site.HostOf(NameOf(plan), draft.Claim);
        var health = HealthOf(draft, draft.Observed(key), NameOf(plan), isKnownToWork: isInUse && draft.WasReady);

        // A Pooler's status says nothing of its pods. Its Deployment's has this field only while one of them is ready.
        var ready = new ObjectConnectionDetail(
            "apps/v1", "Deployment", draft.Claim.Namespace, NameOf(plan), "status.readyReplicas", "ready");
        var reader = KubernetesObject.Reader(draft.Claim, "pooler", primary.Site.ProviderConfig, [ready]) with
        {
            LookAgainAt = primary.ReadySince?.ToRfc3339(),
        };
        reader.AddTo(draft, key, health);

        // A Secret that works is not moved to a pooler that does not.
        var wasDirect = before == primary.Site.HostOf(plan.WriteService, draft.Claim);
        return wasDirect && !health.IsReady ? plan.WriteService : NameOf(plan);
    }

    private static Health HealthOf(Draft draft, Resource? reader, string name, bool isKnownToWork)
    {
        if (Managed.ErrorOf(reader) is not { } error)
        {
            return isKnownToWork ? Health.Ready : Health.OfManaged(reader, "The check of the pooler");
        }

        if (error.Contains("is forbidden", StringComparison.Ordinal))
        {
            draft.Note("Whether the pooler runs is not known, because provider-kubernetes may not get Deployments.");
            return Health.Ready;
        }

        return error.Contains("no such field", StringComparison.Ordinal) || error.Contains("not found", StringComparison.Ordinal)
            ? Health.Waiting($"The pooler has no ready pod; if this lasts, see kubectl describe deployment {name}")
            : Health.OfManaged(reader, "The check of the pooler");
    }
}
