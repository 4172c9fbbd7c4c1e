using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

/// <summary>The whole way from a claim to a DNS answer, through a real Crossplane.</summary>
[NeedsPrograms]
[Collection(nameof(ControlPlane))]
public sealed class ControlPlaneTests
{
    private const string Host = "console.acme.pool.example";

    private static ControlPlane Plane => ControlPlane.Find();

    [Fact]
    public async Task A_claim_is_answered_in_dns_moved_defended_kept_and_released()
    {
        using var function = Plane.StartFunction();
        await using var cluster = await TestCluster.StartAsync();
        await using var dns = await PowerDnsServer.StartAsync();
        var database = await (await PostgresServer.SharedAsync()).CreateDatabaseAsync();
        using var folder = new TempFolder();
        using var provider = await InstalledProvider.StartAsync(cluster, folder, dns, database.Url);

        var claim = await ApplyClaimAsync(cluster, cluster.Namespace, "192.0.2.10");
        await IsReadyAsync(claim);
        Assert.Equal(["192.0.2.10"], await dns.ResolveAsync(Host));
        await claim.UntilAsync(item => (string?)item["status"]!["fqdn"] == "acme.pool.example", "the claim shows its name");
        var secret = new LiveObject(cluster.Admin, $"/api/v1/namespaces/{cluster.Namespace}/secrets/dns");
        await secret.UntilAsync(
            item => (string?)item["data"]?["ip"] == Convert.ToBase64String("192.0.2.10"u8), "it has the address");

        await ApplyClaimAsync(cluster, cluster.Namespace, "192.0.2.20", "Retain");
        await Eventually.True(async () => await dns.ResolveAsync(Host) is ["192.0.2.20"], "DNS has the new address");

        const string More = "loadBalancerIPv6: 2001:db8::20\n    consoleLoadBalancerIP: 192.0.2.21";
        await ApplyClaimAsync(cluster, cluster.Namespace, $"192.0.2.20\n    {More}", "Retain");
        await Eventually.True(async () => await dns.ResolveAsync(Host) is ["192.0.2.21"], "the console has its own address");
        Assert.Equal(["2001:db8::20"], await dns.ResolveAsync("shop.acme.pool.example", "AAAA"));
        await ApplyClaimAsync(cluster, cluster.Namespace, "192.0.2.20", "Retain");
        await Eventually.True(async () => await dns.ResolveAsync(Host) is ["192.0.2.20"], "the console follows again");

        var rival = await ApplyClaimAsync(cluster, await cluster.CreateNamespaceAsync(), "192.0.2.30");
        await rival.UntilAsync(item => $"{item["status"]}".Contains("held by another resource"), "the rival is told why");
        await rival.DeleteAndWaitAsync();

        // Adoption rules trust this label on a cluster-scoped resource, so a claim's own value must not reach it.
        var labelled = await Plane.KubectlAsync(
            ["get", "poolallocations.dynadot.openova.io", "--selector=crossplane.io/claim-namespace=other", "--output=name"]);
        Assert.Equal("", labelled);

        // As after a restore, the claim comes back with a new XR and new uids.
        await claim.DeleteAndWaitAsync();
        await NothingIsComposedAsync();
        Assert.Equal(["192.0.2.20"], await dns.ResolveAsync(Host));
        await IsReadyAsync(await ApplyClaimAsync(cluster, cluster.Namespace, "192.0.2.20"));

        await claim.DeleteAndWaitAsync();
        await NothingIsComposedAsync();
        Assert.Empty(await dns.ResolveAsync(Host));
        Assert.Equal("", await database.QueryAsync("SELECT subdomain FROM pool_allocations"));
        Assert.DoesNotContain("forbidden", provider.Process.Output);
    }

    private static async Task IsReadyAsync(LiveObject claim) =>
        await claim.UntilAsync(item => (string?)LiveObject.ConditionOf(item, "Ready")?["status"] == "True", "the claim is ready");

    private static Task NothingIsComposedAsync() => Eventually.True(
        async () => await Plane.KubectlAsync(["get", "managed", "--all-namespaces", "--output=name"]) == "",
        "no PoolAllocation is left");

    private static async Task<LiveObject> ApplyClaimAsync(
        TestCluster cluster, string @namespace, string address, string policy = "Delete")
    {
        var claim = $$"""
            apiVersion: compose.openova.io/v1alpha1
            kind: DynadotPoolAllocation
            metadata:
              namespace: {{@namespace}}
              name: shop
              labels: {crossplane.io/claim-namespace: other}
            spec:
              parameters:
                poolDomain: pool.example
                subdomain: acme
                sovereignFQDN: acme.pool.example
                loadBalancerIP: {{address}}
              deletionPolicy: {{policy}}
              writeConnectionSecretToRef: {name: dns}
            """;
        await Plane.KubectlAsync(["apply", "-f", "-"], claim);
        return new LiveObject(cluster.Admin, KubeClient.PathOf(KubeClient.Parse(claim)));
    }
}
