using System.Text;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Tests.RealCrossplane;

/// <summary>A database claim through a real Crossplane and provider-kubernetes. The test plays CloudNativePG's part.</summary>
[Collection(nameof(ControlPlane))]
[NeedsPrograms]
public sealed class DatabaseClaimTests
{
    private readonly string space = $"db-{Guid.NewGuid():N}"[..11];
    private ControlPlane plane = null!;

    [Fact]
    [NeedsUpstreamData]
    public async Task A_claim_gets_its_url_is_guarded_outlives_its_deletion_and_is_taken_back()
    {
        plane = ControlPlane.Find();
        using var function = plane.StartFunction();
        await InstallAsync();

        await ApplyAsync("version: 16, database: shop, storage: {size: 30Gi}, extensions: [vector], pooler: {enabled: true}");
        await UntilAsync("clusters.postgresql.cnpg.io", "{.items[0].spec.storage.size}", "30Gi");
        var cluster = await GetAsync("clusters.postgresql.cnpg.io", "{.items[0].metadata.name}");
        await SetStatusAsync("clusters", cluster, "{phase: Not enough disk space}");
        await UntilClaimAsync("DatabaseReady", "message", "Not enough disk space");
        Assert.DoesNotContain("blog-db", await GetAsync("secrets", "{.items[*].metadata.name}"));

        await BecomeHealthyAsync(cluster);
        await UntilClaimAsync("Ready", "status", "True");
        var url = $"postgresql://shop:p%40ss%2Fword@{cluster}-pooler.{space}.svc.cluster.local:5432/shop?sslmode=require";
        await UntilAsync("secrets/blog-db", "{.data.url}", Convert.ToBase64String(Encoding.UTF8.GetBytes(url)));
        var visible = await plane.KubectlAsync(
            ["get", "managed,composite,postgresdatabases,events", "--all-namespaces", "-o", "json"]);
        Assert.DoesNotMatch("p@ss|p%40ss|cEBzcy93b3Jk", visible);

        await KubectlAsync("delete", "postgresdatabase", "blog");
        await UntilAsync("poolers.postgresql.cnpg.io", "<{.items[*].metadata.name}>", "<>");

        // The platform's defaults are version 17 and 10Gi, and neither may reach the retained Cluster.
        await ApplyAsync("deletionPolicy: Delete");
        await UntilClaimAsync("Accepted", "message", "set storage.size: 30Gi");
        await UntilClaimAsync("Ready", "status", "True");
        Assert.Matches(
            ":16-.* 30Gi shop",
            await GetAsync(
                $"clusters.postgresql.cnpg.io/{cluster}",
                "{.spec.imageName} {.spec.storage.size} {.spec.bootstrap.initdb.database}"));

        await ApplyAsync("deletionPolicy: Delete, storage: {size: 40Gi}");
        await UntilAsync($"clusters.postgresql.cnpg.io/{cluster}", "{.spec.storage.size}", "40Gi");
        await KubectlAsync("delete", "secret", $"{cluster}-app");
        await KubectlAsync("delete", "postgresdatabase", "blog");
        await UntilAsync("clusters.postgresql.cnpg.io", "<{.items[*].metadata.name}>", "<>");
    }

    private async Task InstallAsync()
    {
        await plane.KubectlAsync(["apply", "--server-side", "-f", Upstream.PathOf("schemas/cnpg-v1.29.0")]);
        await plane.InstallAsync("postgres-database", "postgresdatabases");
        await plane.KubectlAsync(["create", "namespace", space]);
        // A control plane without the controller manager has nobody to publish it.
        await plane.TryKubectlAsync(["create", "configmap", "kube-root-ca.crt", "-n", space]);
    }

    private async Task BecomeHealthyAsync(string cluster)
    {
        await KubectlAsync("create", "secret", "generic", $"{cluster}-app", "--from-literal=password=p@ss/word");
        await SetStatusAsync("databases", cluster, "{applied: true, observedGeneration: 1}");
        await SetStatusAsync("clusters", cluster, """
            phase: Cluster in healthy state
            conditions:
              - {type: Ready, status: 'True', reason: ClusterIsReady, message: '', lastTransitionTime: '2026-01-01T00:00:00Z'}
            """);
    }

    private Task<string> ApplyAsync(string spec) => plane.KubectlAsync(["apply", "-f", "-"], $$"""
        apiVersion: compose.openova.io/v1alpha1
        kind: PostgresDatabase
        metadata: {name: blog, namespace: {{space}} }
        spec: {writeConnectionSecretToRef: {name: blog-db}, {{spec}} }
        """);

    private Task<string> SetStatusAsync(string plural, string name, string status) => KubectlAsync(
        "patch", $"{plural}.postgresql.cnpg.io/{name}", "--subresource=status", "--type=merge",
        $"--patch={{\"status\": {Yaml.Parse(status).ToJsonString()}}}");

    private Task UntilClaimAsync(string condition, string field, string expected) =>
        UntilAsync("postgresdatabases/blog", $"{{.status.conditions[?(@.type=='{condition}')].{field}}}", expected);

    private Task UntilAsync(string what, string path, string expected) =>
        Eventually.True(async () => (await GetAsync(what, path)).Contains(expected), $"{path} of {what} has {expected}");

    private async Task<string> GetAsync(string what, string path) =>
        (await plane.TryKubectlAsync(["get", what, "-n", space, $"--output=jsonpath={path}"])).Output.TrimEnd();

    private Task<string> KubectlAsync(params string[] arguments) => plane.KubectlAsync(["-n", space, .. arguments]);
}
