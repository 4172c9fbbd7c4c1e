using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The optional objects beside a Cluster. None holds data, so each goes when its option is switched off.</summary>
internal static class Companions
{
    private const string ExtensionsApplied = "has(object.status) && has(object.status.applied) && object.status.applied == true"
        + " && has(object.status.observedGeneration) && object.status.observedGeneration == object.metadata.generation";

    public static string PoolerName(ClusterPlan plan) => $"{plan.Name}-pooler";

    public static void Add(Draft draft, Member member, string key, Manifest manifest, bool isRetained = false)
    {
        var wrapper = Wrap(member, manifest) with { IsRetained = isRetained };
        wrapper.AddTo(
            draft,
            member.Key(key),
            Health.OfManaged(draft.Observed(member.Key(key)), member.Describe($"The {manifest.Kind}")));
    }

    public static void AddPooler(Draft draft, ClusterPlan plan, Member member, PoolerOptions options)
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
        var metadata = member.Site.Metadata(draft, PoolerName(plan), "pooler");
        var manifest = new Manifest(ClusterManifest.ApiVersion, "Pooler", metadata)
            .WithSpec(spec, CnpgJson.Default.PoolerSpec);
        Add(draft, member, "pooler", manifest);
    }

    public static void AddPodMonitor(Draft draft, ClusterPlan plan, Member member)
    {
        var instances = new Dictionary<string, string> { ["cnpg.io/cluster"] = plan.Name, ["cnpg.io/podRole"] = "instance" };
        var spec = new PodMonitorSpec(new LabelSelector(instances), [new MetricsEndpoint("metrics")]);
        var metadata = member.Site.Metadata(draft, $"{plan.Name}-metrics", "monitoring");
        var manifest = new Manifest("monitoring.coreos.com/v1", "PodMonitor", metadata)
            .WithSpec(spec, CnpgJson.Default.PodMonitorSpec);
        Add(draft, member, "pod-monitor", manifest);
    }

    public static void AddExtensions(Draft draft, ClusterPlan plan, Member primary)
    {
        var database = plan.Server.Database;
        var extensions = plan.Spec.ExtensionNames.Select(name => new NameReference(name)).ToList();
        var spec = new DatabaseSpec(new NameReference(plan.Name), database, database, extensions);
        var manifest = new Manifest(ClusterManifest.ApiVersion, "Database", primary.Site.Metadata(draft, plan.Name, "extensions"))
            .WithSpec(spec, CnpgJson.Default.DatabaseSpec);
        var wrapper = Wrap(primary, manifest) with { Readiness = new ObjectReadiness("DeriveFromCelQuery", ExtensionsApplied) };
        var key = primary.Key("extensions");
        wrapper.AddTo(draft, key, HealthOfExtensions(draft.Observed(key), plan.Spec.ExtensionNames));
    }

    private static Managed Wrap(Member member, Manifest manifest) =>
        KubernetesObject.Wrap(manifest, manifest.Metadata.Labels!["app.kubernetes.io/component"], member.Site.ProviderConfig);

    // A Database has no conditions; its errors are in plain status fields.
    private static Health HealthOfExtensions(Resource? observed, IReadOnlyList<string> wanted)
    {
        var status = KubernetesObject.Live(observed)?.Status ?? default;
        var failure = status["extensions"].Items().Append(status)
            .FirstOrDefault(part => part["applied"].AsBoolean() == false && part["message"].Exists);
        if (failure.Exists)
        {
            return Health.NeedsAttention(
                Health.Relay($"Cannot create extension {failure["name"].AsText()}: {failure["message"].AsText()}"));
        }

        var health = Health.OfManaged(observed, "The list of extensions");
        var asked = KubernetesObject.Asked(observed)?.Spec["extensions"].Items().Select(extension => extension["name"].AsText());
        return health.IsReady && wanted.Except(asked ?? []).Any() ? Health.Waiting("New extensions are being created") : health;
    }
}
