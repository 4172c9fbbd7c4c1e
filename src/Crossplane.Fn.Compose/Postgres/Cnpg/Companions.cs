using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The optional objects beside a Cluster. None holds data, so each goes when its option is switched off.</summary>
internal static class Companions
{
    public static void Add(Draft draft, Member member, string key, Manifest manifest, bool isRetained = false)
    {
        var wrapper = Wrap(member, manifest) with { IsRetained = isRetained, IsWatched = manifest.Kind == "ObjectStore" };
        wrapper.AddTo(
            draft,
            member.Key(key),
            Health.OfManaged(draft.Observed(member.Key(key)), member.Describe($"The {manifest.Kind}")));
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

    public static Managed Wrap(Member member, Manifest manifest) =>
        KubernetesObject.Wrap(manifest, manifest.Metadata.Labels!["app.kubernetes.io/component"], member.Site.ProviderConfig);
}
