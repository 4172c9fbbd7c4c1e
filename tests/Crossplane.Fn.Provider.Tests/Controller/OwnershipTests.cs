using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

public sealed class OwnershipTests : ControllerTest
{
    private const string Elsewhere = $"spec: {{forProvider: {{loadBalancerIP: {OtherAddress}}}}}";
    private const string Adopt = "spec: {forProvider: {adopt: true}}";

    private string IdentityPath => $"/api/v1/namespaces/{Cluster.Namespace}/configmaps/provider-dynadot-cluster";

    [Fact]
    public async Task A_rival_neither_changes_nor_frees_a_name_and_gets_it_once_it_is_free()
    {
        await ConfigureAsync();
        await ConfigureAsync("spec: {adoptable: [{name: '*.pool.example'}]}", namespaced: true);
        var holder = await AllocateAsync(@namespace: Cluster.Namespace);
        StartController(poll: "1h");
        await holder.ReadyAsync();

        var grasping = $"spec: {{forProvider: {{adopt: true, loadBalancerIP: {OtherAddress}}}}}";
        var neighbour = await AllocateAsync(grasping, await Cluster.CreateNamespaceAsync());
        var conflict = await neighbour.ConditionAsync("Ready", "Conflict", "held by another resource");
        Assert.DoesNotContain(Cluster.Namespace, conflict["status"]!.ToJsonString());
        Assert.Null(conflict["status"]!["atProvider"]);
        await neighbour.DeleteAndWaitAsync();

        var patient = await AllocateAsync(Elsewhere);
        await patient.ConditionAsync("Ready", "Conflict");
        Assert.Equal($"{Address}|f", await StoredAsync("load_balancer_ip, released_at IS NOT NULL"));

        await holder.DeleteAndWaitAsync();
        await patient.ReadyAsync();
        Assert.Equal(OtherAddress, Published());
    }

    [Fact]
    public async Task The_same_manifest_in_another_cluster_conflicts_until_that_cluster_is_declared_the_heir()
    {
        var config = await ConfigureAsync();
        var shop = await AllocateAsync();
        var first = StartController();
        await shop.ReadyAsync();
        var name = (string)(await config.ReadyAsync())["status"]!["clusterName"]!;
        Kill(first);

        await using var other = await TestCluster.StartInProcessAsync();
        await using var proxy = await other.OpenForProviderAsync();
        await other.Admin.CreateAsync(ProviderManifests.Credentials(other.Namespace, Variables));
        var otherConfig = await LiveObject.CreateAsync(other.Admin, ProviderManifests.Config(other.Namespace));
        using var second = new ControllerProcess(proxy.Kubeconfig, other.Namespace);
        var twin = await LiveObject.CreateAsync(other.Admin, ProviderManifests.Allocation("shop", "acme", OtherAddress));
        await twin.ConditionAsync("Ready", "Conflict", $"in the cluster '{name}'");
        await twin.DeleteAndWaitAsync();
        Assert.Equal($"{name}/shop|{Address}|f", await StoredAsync("owner, load_balancer_ip, released_at IS NOT NULL"));

        await otherConfig.PatchAsync($"spec: {{clusterName: hel, formerClusterNames: [{name}]}}");
        await other.Admin.CreateAsync(ProviderManifests.Allocation("shop", "acme", OtherAddress));
        await twin.ReadyAsync();
        Assert.Equal($"hel/shop|{OtherAddress}", await StoredAsync("owner, load_balancer_ip"));
    }

    [Fact]
    public async Task A_resource_restored_into_a_new_cluster_gets_its_name_back_without_a_dns_write()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        var first = StartController();
        await shop.ReadyAsync();
        Kill(first);
        var identity = await Cluster.Admin.GetAsync(IdentityPath);
        var row = await StoredAsync("xmin, owner");

        await using var restored = await TestCluster.StartInProcessAsync();
        await using var proxy = await restored.OpenForProviderAsync();
        await restored.Admin.CreateAsync(identity.With($"metadata: {{namespace: {restored.Namespace}}}"));
        await restored.Admin.CreateAsync(ProviderManifests.Credentials(restored.Namespace, Variables));
        await restored.Admin.CreateAsync(ProviderManifests.Config(restored.Namespace));
        var copy = await LiveObject.CreateAsync(restored.Admin, await shop.GetAsync());
        using var second = new ControllerProcess(proxy.Kubeconfig, restored.Namespace);

        await copy.ReadyAsync();
        Assert.Equal(row, await StoredAsync("xmin, owner"));
    }

    [Fact]
    public async Task A_deleted_configmap_comes_back_with_the_same_cluster_name()
    {
        var config = await ConfigureAsync();
        StartController();
        var name = (string?)(await config.ReadyAsync())["status"]!["clusterName"];
        var kept = new LiveObject(Cluster.Admin, IdentityPath);

        await kept.DeleteAsync();

        Assert.Equal(name, (string?)(await kept.UntilAsync(_ => true, "it is back"))["data"]!["clusterName"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_api_callers_name_is_adopted_only_on_request_and_with_the_platforms_consent(bool namespaced)
    {
        var allowed = $"spec: {{adoptable: [{{name: acme.pool.example, namespace: {Cluster.Namespace}}}]}}";
        var config = await ConfigureAsync(allowed, namespaced);
        var controller = StartController();
        await CommitAsApiCallerAsync(config);

        // A namespaced resource's labels are its author's to choose, and count for nothing.
        var label = $"metadata: {{labels: {{crossplane.io/claim-namespace: {(namespaced ? "other" : Cluster.Namespace)}}}}}";
        var shop = await AllocateAsync(label, namespaced ? Cluster.Namespace : null);
        await shop.ConditionAsync("Ready", "Conflict", "held by a caller of the pool API");

        await config.PatchAsync("spec: {adoptable: [{name: acme.pool.example, namespace: other}, {name: else.pool.example}]}");
        await config.ReadyAsync();
        await shop.PatchAsync(Adopt);
        await shop.ConditionAsync("Ready", "Conflict", "spec.adoptable");
        await ReconcilesAsync(controller, 2);
        Assert.Equal($"|{OtherAddress}", await StoredAsync("owner, load_balancer_ip"));

        await config.PatchAsync(allowed);
        await shop.ReadyAsync();
        await shop.EventAsync("Normal AdoptedExternalResource");
        Assert.Equal(Address, Published());
        Assert.Equal("wizard", await StoredAsync("created_by"));
    }

    [Fact]
    public async Task Only_a_forced_release_frees_a_resources_name_and_the_resource_takes_it_again()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        StartController();
        await shop.ReadyAsync();
        var first = await StoredAsync("reserved_at");

        Assert.Contains("A Kubernetes claim holds", (await ReleaseAsync()).Error);
        Assert.Equal($"{first}|f", await StoredAsync("reserved_at, released_at IS NOT NULL"));

        await ReleaseAsync("--force");
        await Eventually.True(async () => await StoredAsync($"reserved_at > '{first}'") == "t", "the name is taken anew");
        await Eventually.True(() => Published() == Address, "its records are back");

        Task<ProcessResult> ReleaseAsync(params string[] flags) => ChildProcess.RunAsync(
            ChildProcess.Built("provider-dynadot"), ["pool", "release", "acme.pool.example", .. flags], Variables!);
    }

    [Fact]
    public async Task A_reservation_is_never_adopted_and_its_name_is_taken_when_it_ends()
    {
        var config = await ConfigureAsync("spec: {adoptable: [{name: '*.pool.example'}]}");
        StartController();
        await config.ReadyAsync();
        await Database.QueryAsync("""
            INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, expires_at, created_by)
            VALUES ('pool.example', 'acme', 'reserved', now(), now() + interval '1 hour', 'wizard')
            """);
        var shop = await AllocateAsync(Adopt);
        await shop.ConditionAsync("Ready", "Conflict", "reserved by a caller");

        await Database.QueryAsync("UPDATE pool_allocations SET expires_at = now()");

        await shop.ReadyAsync();
    }

    [Fact]
    public async Task A_kept_name_waits_for_its_owner_unless_the_platform_hands_it_on()
    {
        var config = await ConfigureAsync("spec: {clusterName: fsn, adoptable: [{name: '*.pool.example'}]}");
        var shop = await AllocateAsync("spec: {deletionPolicy: Orphan}");
        StartController();
        await shop.ReadyAsync();
        await shop.DeleteAndWaitAsync();

        var renamed = await AllocateAsync("{metadata: {name: store}, spec: {forProvider: {adopt: true}}}");
        await renamed.ConditionAsync("Ready", "Conflict");
        await (await AllocateAsync("spec: {deletionPolicy: Orphan}")).ReadyAsync();
        await shop.DeleteAndWaitAsync();

        await config.PatchAsync("spec: {adoptable: [{name: acme.pool.example, from: fsn/shop}]}");
        await renamed.ReadyAsync();
        Assert.Equal("fsn/store", await StoredAsync("owner"));
    }
}
