using System.Net;
using System.Text.Json.Nodes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

public sealed class ProcessTests : ControllerTest
{
    [Fact]
    public async Task A_kill_before_any_write_to_the_cluster_needs_no_help()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        var lives = await KillAtEachWriteAsync(
            async () => (string?)LiveObject.ConditionOf(await shop.GetAsync(), "Ready")?["status"] == "True");
        Assert.True(lives >= 2);
        Assert.Equal(Address, Published());

        await shop.DeleteAsync();
        await KillAtEachWriteAsync(async () => await Cluster.Admin.FindAsync(shop.Path) is null);
        Assert.Equal("", Published());
        Assert.Equal("", await StoredAsync("subdomain"));
    }

    [Fact]
    public async Task A_controller_that_missed_a_deletion_does_not_take_the_name_again()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        var current = StartController();
        await shop.ReadyAsync();
        await using var deaf = await Cluster.OpenForProviderAsync();
        deaf.Intercept = request => request.IsWatch ? http => Task.Delay(Timeout.Infinite, http.RequestAborted) : null;
        using var stale = new ControllerProcess(deaf.Kubeconfig, Cluster.Namespace, "--poll", "200ms");
        await Eventually.True(async () => await stale.ProbeAsync("/readyz") == HttpStatusCode.OK, "the second has listed");
        await ReconcilesAsync(stale, 1);

        await shop.DeleteAndWaitAsync();
        Kill(current);
        deaf.Requests.Clear();

        await Eventually.True(() => deaf.Requests.Count(request => request.Path == shop.Path) >= 2, "it has tried twice");
        Assert.Equal("", await StoredAsync("subdomain"));
    }

    [Fact]
    public async Task It_waits_for_late_rights_and_one_flavour_does_not_wait_for_the_other()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        Proxy.Intercept = request => ApiProxy.Refuse(RefusalException.Forbidden(request.Path));
        var controller = StartController();
        await Eventually.True(() => controller.Process.Output.Contains("is forbidden"), "it has said what it lacks");
        Assert.Equal(HttpStatusCode.OK, await controller.ProbeAsync("/healthz"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await controller.ProbeAsync("/readyz"));

        Proxy.Intercept = request => request.Path.Contains(".m.") ? ApiProxy.Refuse(RefusalException.NotFound("CRD")) : null;
        await shop.ReadyAsync();
        Assert.Equal(HttpStatusCode.OK, await controller.ProbeAsync("/readyz"));

        Proxy.Intercept = _ => null;
        await (await ConfigureAsync(namespaced: true)).ReadyAsync();
    }

    [Fact]
    public async Task Only_the_leader_works_and_it_hands_over_when_told_to_stop()
    {
        const string Gauge = "crossplane_managed_resource_ready{";
        const string Kind = "gvk=\"dynadot.openova.io/v1alpha1, Kind=PoolAllocation\"";
        await ConfigureAsync();
        var shop = await AllocateAsync();
        var leader = StartController(flags: "--leader-election");
        await shop.ReadyAsync();
        var standby = StartController(flags: "-l");
        await Eventually.True(async () => await standby.ProbeAsync("/readyz") == HttpStatusCode.OK, "the standby has listed");

        var metrics = await leader.MetricsAsync();
        foreach (var name in new[] { "exists", "ready", "synced", "first_time_to_readiness_seconds_count" })
        {
            Assert.Matches($$"""crossplane_managed_resource_{{name}}{.*{{Kind}}} 1\b""", metrics);
        }

        Assert.DoesNotContain(Gauge, await standby.MetricsAsync());

        var ended = await leader.Process.TerminateAsync();
        Assert.Equal((0, ""), (ended.ExitCode, ended.Error));
        Assert.All(ended.Output.TrimEnd().Split('\n'), line => Assert.NotNull(JsonNode.Parse(line)!["Message"]));
        await shop.DeleteAndWaitAsync();
        Assert.Contains(Gauge, await standby.MetricsAsync());
    }

    /// <summary>Gives each life of the controller one write to a resource, and kills it as it attempts the next.</summary>
    private async Task<int> KillAtEachWriteAsync(Func<Task<bool>> isDone)
    {
        var lives = 0;
        for (; !await isDone(); lives++)
        {
            var writes = 0;
            Proxy.Intercept = request =>
                request.Method != "GET" && !request.Path.Contains("config") && Interlocked.Increment(ref writes) > 1
                    ? http => Task.Delay(Timeout.Infinite, http.RequestAborted)
                    : null;
            var controller = StartController();
            await Eventually.True(async () => writes > 1 || await isDone(), "it attempts a second write");
            Kill(controller);
        }

        return lives;
    }
}
