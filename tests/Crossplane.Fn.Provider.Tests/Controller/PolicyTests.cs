using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Allocations;

namespace Crossplane.Fn.Provider.Tests.Controller;

public sealed class PolicyTests : ControllerTest
{
    private const string Move = $"spec: {{forProvider: {{loadBalancerIP: {OtherAddress}}}}}";

    [Fact]
    public void The_supported_policies_are_those_of_crossplanes_runtime()
    {
        string[] actions = ["*", "Observe", "Create", "Update", "Delete", "LateInitialize"];
        var supported = Enumerable.Range(1, 63)
            .Select(bits => actions.Where((_, index) => (bits & (1 << index)) != 0).ToArray())
            .Where(listed => new ManagementPolicy(WithPolicies(listed)).IsSupported)
            .Select(listed => string.Concat(listed.Select(action => action[0])));

        Assert.Equal("* O OC OD OU OL OUL OCU OCD OCL OCUD OCUL OCDL OCUDL".Split(' ').Order(), supported.Order());

        static PoolAllocation WithPolicies(string[] listed) =>
            new(new ObjectMeta("shop"), new AllocationSpec(null!, null!, listed, null, null), null);
    }

    [Theory]
    [InlineData(
        "metadata: {annotations: {crossplane.io/paused: 'true'}}", "metadata: {annotations: {crossplane.io/paused: null}}")]
    [InlineData("spec: {managementPolicies: []}", "spec: {managementPolicies: ['*']}")]
    public async Task A_pause_holds_back_changes_and_deletion(string pause, string resume)
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        StartController();
        await shop.ReadyAsync();

        await shop.PatchAsync(pause);
        await shop.PatchAsync(Move);
        await shop.DeleteAsync();
        var paused = await shop.ConditionAsync("Synced", "ReconcilePaused");
        await shop.EventAsync("Normal ReconciliationPaused");
        Assert.Equal($"{Address}|f", await StoredAsync("load_balancer_ip, released_at IS NOT NULL"));
        Assert.Equal(1, (int)LiveObject.ConditionOf(paused, "Ready")!["observedGeneration"]!);

        await shop.PatchAsync(resume);
        await shop.GoneAsync();
        Assert.Equal("", Published());
    }

    [Theory]
    [InlineData("spec: {deletionPolicy: Orphan}", true)]
    [InlineData("spec: {managementPolicies: [Observe, Create, Update, LateInitialize]}", true)]
    [InlineData("spec: {deletionPolicy: Orphan, managementPolicies: [Observe, Create, Delete]}", false)]
    public async Task The_policies_decide_whether_a_name_outlives_its_resource(string policies, bool isKept)
    {
        await ConfigureAsync();
        var shop = await AllocateAsync(policies);
        StartController();
        await shop.ReadyAsync();

        await shop.DeleteAndWaitAsync();

        Assert.Equal(isKept ? Address : "", Published());
        Assert.Equal(isKept ? "f" : "", await StoredAsync("released_at IS NOT NULL"));
    }

    [Fact]
    public async Task Without_update_a_new_address_is_not_applied()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync("spec: {managementPolicies: [Observe, Create, Delete]}");
        StartController();
        await shop.ReadyAsync();

        await shop.PatchAsync(Move);

        Assert.Equal(Address, (string?)(await shop.ReadyAsync())["status"]!["atProvider"]!["loadBalancerIP"]);
        Assert.Equal(Address, await StoredAsync("load_balancer_ip"));
    }

    [Fact]
    public async Task Observe_alone_imports_a_name_and_never_creates_takes_or_frees_it()
    {
        var config = await ConfigureAsync();
        var shop = await AllocateAsync("spec: {managementPolicies: [Observe], forProvider: {loadBalancerIP: null}}");
        StartController();
        await shop.FailsWithAsync("acme.pool.example does not exist");

        await CommitAsApiCallerAsync(config);
        var seen = (await shop.ReadyAsync())["status"]!["atProvider"]!;
        Assert.Equal(OtherAddress, (string?)seen["loadBalancerIP"]);
        Assert.Null(seen["owner"]);

        await shop.DeleteAndWaitAsync();
        Assert.Equal("|f", await StoredAsync("owner, released_at IS NOT NULL"));
    }

    [Fact]
    public async Task Annotations_ask_for_a_reconcile_now_or_more_often()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        var controller = StartController(poll: "1h");
        await shop.ReadyAsync();

        await shop.PatchAsync(
            "metadata: {annotations: {crossplane.io/reconcile-requested-at: noon, crossplane.io/poll-interval: 1s}}");

        await shop.UntilAsync(item => (string?)item["status"]!["lastHandledReconcileAt"] == "noon", "the request is handled");
        await shop.EventAsync("Normal ReconcileRequestHandled");
        await ReconcilesAsync(controller, 3);
    }
}
