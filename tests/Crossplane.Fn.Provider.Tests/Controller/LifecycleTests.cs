using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

public sealed class LifecycleTests : ControllerTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_name_is_published_moved_and_released(bool namespaced)
    {
        var secret = new LiveObject(Cluster.Admin, $"/api/v1/namespaces/{Cluster.Namespace}/secrets/dns");
        await ConfigureAsync("spec: {clusterName: fsn}", namespaced);
        var shop = await AllocateAsync(
            $"spec: {{writeConnectionSecretToRef: {{name: dns, namespace: {(namespaced ? "elsewhere" : Cluster.Namespace)}}}}}",
            namespaced ? Cluster.Namespace : null);
        StartController(poll: "1h");

        var ready = await shop.ReadyAsync();
        var owner = namespaced ? $"fsn/{Cluster.Namespace}/shop" : "fsn/shop";
        Assert.Equal(Address, Published());
        Assert.Equal($"{owner}|acme.pool.example|crossplane", await StoredAsync("owner, sovereign_fqdn, created_by"));
        Assert.Equal("acme.pool.example", (string?)ready["metadata"]!["annotations"]!["crossplane.io/external-name"]);
        Assert.Equal(
            "finalizer.managedresource.crossplane.io", (string?)Assert.Single(ready["metadata"]!["finalizers"]!.AsArray()));
        Assert.Equal("ReconcileSuccess", (string?)LiveObject.ConditionOf(ready, "Synced")!["reason"]);
        Assert.Equal(
            ["fqdn acme.pool.example", $"loadBalancerIP {Address}", $"owner {owner}", "state active"],
            ready["status"]!["atProvider"]!.AsObject()
                .Where(field => field.Key != "hosts")
                .Select(field => $"{field.Key} {field.Value}")
                .Order());

        await shop.PatchAsync($"spec: {{forProvider: {{loadBalancerIP: {OtherAddress}}}}}");
        Assert.Equal(2, (int)(await shop.ReadyAsync())["status"]!["observedGeneration"]!);
        Assert.Equal(OtherAddress, Published());
        await shop.EventAsync("Normal CreatedExternalResource");
        await shop.EventAsync("Normal UpdatedExternalResource");

        var details = await secret.GetAsync();
        Assert.Equal("connection.crossplane.io/v1alpha1", (string?)details["type"]);
        Assert.Equal((string?)ready["metadata"]!["uid"], (string?)details["metadata"]!["ownerReferences"]![0]!["uid"]);
        Assert.Equal(
            ["acme.pool.example", OtherAddress],
            details["data"]!.AsObject().Select(entry => Encoding.UTF8.GetString(Convert.FromBase64String((string)entry.Value!))));

        await shop.DeleteAndWaitAsync();
        Assert.Equal("", Published());
        Assert.Equal("", await StoredAsync("subdomain"));
    }

    [Theory]
    [InlineData("subdomain: other", "subdomain is immutable")]
    [InlineData("poolDomain: other.example", "poolDomain is immutable")]
    [InlineData("loadBalancerIP: 192.0.2.300", "should match")]
    [InlineData("loadBalancerIP: 192.0.2.010", "should match")]
    public async Task The_api_server_refuses_a_new_name_or_a_bad_address(string change, string message)
    {
        foreach (var shop in new[] { await AllocateAsync(), await AllocateAsync(@namespace: Cluster.Namespace) })
        {
            var error = await Assert.ThrowsAsync<HttpRequestException>(
                () => shop.PatchAsync($"spec: {{forProvider: {{{change}}}}}"));
            Assert.Equal(HttpStatusCode.UnprocessableEntity, error.StatusCode);
            Assert.Contains(message, error.Message);
        }
    }

    [Fact]
    public async Task Further_addresses_reach_DNS_the_status_and_the_Secret_and_leave_them_again()
    {
        StartController();
        await ConfigureAsync();
        var allocation = await AllocateAsync($$"""
            spec:
              forProvider: {loadBalancerIPv6: "2001:DB8::0A", consoleLoadBalancerIP: {{OtherAddress}}}
              writeConnectionSecretToRef: {namespace: {{Cluster.Namespace}}, name: acme}
            """);
        var secret = new LiveObject(Cluster.Admin, $"/api/v1/namespaces/{Cluster.Namespace}/secrets/acme");
        Task KeysAsync(params string[] keys) =>
            secret.UntilAsync(
                item => item["data"]!.AsObject().Select(key => key.Key).Order().SequenceEqual(keys), "it has its keys");

        var seen = (await allocation.ReadyAsync())["status"]!["atProvider"]!;

        Assert.Equal(("2001:db8::a", OtherAddress), ($"{seen["loadBalancerIPv6"]}", Published()));
        Assert.Equal(
            Dns.Zone().Under("acme").Select(record => $"{record.Host}.pool.example").Distinct().Order(),
            seen["hosts"]!.AsArray().GetValues<string>().Order());
        await KeysAsync("console-ip", "fqdn", "ip", "ipv6");

        await allocation.PatchAsync("spec: {forProvider: {loadBalancerIPv6: null, consoleLoadBalancerIP: null} }");
        await KeysAsync("fqdn", "ip");
        Assert.All(Dns.Zone().Under("acme"), record => Assert.Equal(Address, record.Value));
    }

    [Fact]
    public async Task A_resource_that_still_exists_confirms_its_name_in_a_restored_store()
    {
        var controller = StartController();
        await ConfigureAsync();
        await (await AllocateAsync()).ReadyAsync();
        Kill(controller);
        await Database.RestoreAsync(await Database.DumpAsync());
        Dns.AddZone("pool.example");

        StartController();

        await Eventually.True(() => Published() == Address, "the name is published again");
        Assert.Equal("committed\nconfirmed", await Database.QueryAsync("SELECT action FROM pool_history ORDER BY at"));
    }

    [Fact]
    public async Task The_examples_are_accepted_with_every_field()
    {
        var examples = Directory.GetFiles(Repository.PathOf("examples/provider"))
            .Select(file => KubeClient.Parse(File.ReadAllText(file)))
            .Where(example => $"{example["apiVersion"]}".StartsWith("dynadot.", StringComparison.Ordinal))
            .ToList();
        Assert.NotEmpty(examples);
        foreach (var example in examples)
        {
            var stored = (await (await CreateAsync(example)).GetAsync())["spec"]!;
            Assert.All(example["spec"]!.AsObject(), field => Assert.True(JsonNode.DeepEquals(field.Value, stored[field.Key])));
        }
    }

    [Fact]
    public async Task What_cannot_be_allocated_says_why_and_deletes_at_once()
    {
        await ConfigureAsync();
        StartController();
        (string Manifest, string Message)[] cases =
        [
            ("spec: {forProvider: {subdomain: mail}}", "keeps 'mail' for itself"),
            ("spec: {forProvider: {poolDomain: other.example}}", "The pools are pool.example"),
            ("spec: {providerConfigRef: {name: absent}}", "no ProviderConfig named 'absent'"),
            ("spec: {managementPolicies: [Create, Delete]}", "managementPolicies must"),
            ("metadata: {annotations: {crossplane.io/external-name: other}}", "must be acme.pool.example"),
        ];
        foreach (var (manifest, message) in cases)
        {
            var shop = await AllocateAsync(manifest);
            await shop.FailsWithAsync(message);
            Assert.Equal("", await StoredAsync("subdomain"));
            await shop.DeleteAndWaitAsync();
        }
    }

    [Fact]
    public async Task A_secret_that_belongs_to_something_else_is_left_alone()
    {
        await ConfigureAsync(namespaced: true);
        var before = await Credentials.GetAsync();
        var shop = await AllocateAsync("spec: {writeConnectionSecretToRef: {name: pool}}", Cluster.Namespace);
        StartController();

        await shop.FailsWithAsync("belongs to something else");
        await shop.EventAsync("Warning CannotPublishConnectionDetails");
        Assert.Equal(before.ToJsonString(), (await Credentials.GetAsync()).ToJsonString());
    }

    [Fact]
    public async Task Deletion_waits_for_other_finalizers_and_then_for_the_records_to_go()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync("metadata: {finalizers: [example.org/backup]}");
        StartController();
        await shop.ReadyAsync();

        await shop.DeleteAsync();
        await shop.ConditionAsync("Ready", "Deleting", "example.org/backup");
        Assert.Equal("f", await StoredAsync("released_at IS NOT NULL"));

        Dns.Faults = _ => new DynadotFault { Error = (403, "account locked") };
        await shop.PatchAsync("metadata: {finalizers: [finalizer.managedresource.crossplane.io]}");
        await shop.EventAsync("Warning CannotDeleteExternalResource");
        Assert.Equal(Address, Published());

        Dns.Faults = _ => null;
        await shop.GoneAsync();
        Assert.Equal("", Published());
    }

    [Fact]
    public async Task Settled_resources_cause_no_write_and_no_dns_call_of_their_own()
    {
        await SetVariableAsync("PDM_SWEEPER_INTERVAL", "1h");
        var config = await ConfigureAsync(namespaced: true);
        var secret = "spec: {writeConnectionSecretToRef: {name: dns}}";
        List<LiveObject> settled = [await AllocateAsync(secret, Cluster.Namespace)];
        for (var number = 1; number < 12; number++)
        {
            settled.Add(await CreateAsync(ProviderManifests.Allocation($"n{number}", $"n{number}", Address, Cluster.Namespace)));
        }

        var controller = StartController();
        await Task.WhenAll(settled.Select(resource => resource.ReadyAsync()));
        var rival = await AllocateAsync("metadata: {name: rival}", Cluster.Namespace);
        await rival.EventAsync("Warning CannotCreateExternalResource");
        await config.UntilAsync(item => (int?)item["status"]?["users"] == 13, "all are counted");
        await ReconcilesAsync(controller, 26);

        var before = await ActivityAsync();
        await ReconcilesAsync(controller, 100);
        Assert.Equal(before, await ActivityAsync());

        async Task<(int Writes, int DnsCalls, string RowVersions)> ActivityAsync() => (
            Proxy.Requests.Count(request => request.Method != "GET"),
            Dns.Calls.Count,
            await StoredAsync("sum(xmin::text::bigint)"));
    }

    [Fact]
    public async Task The_sweep_repairs_drift_and_drops_expired_reservations()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        StartController();
        await shop.ReadyAsync();

        Dns.Edit(zone => zone.Without(record => record.Host == "console.acme"));
        await Database.QueryAsync("""
            INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, expires_at, created_by)
            VALUES ('pool.example', 'late', 'reserved', now(), now(), 'wizard')
            """);

        await Eventually.True(() => Published() == Address, "the records are back");
        await Eventually.True(async () => await StoredAsync("subdomain") == "acme", "the reservation is gone");
    }
}
