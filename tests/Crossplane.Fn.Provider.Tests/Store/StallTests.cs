using System.Globalization;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Provider.Tests.Commands;
using Microsoft.Extensions.Time.Testing;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Store;

/// <summary>A process that stops while it holds a lock, as under Ctrl-Z or on a frozen machine.</summary>
public sealed class StallTests
{
    [Fact]
    [NeedsPrograms]
    public async Task A_suspended_plan_shows_in_the_log_the_metrics_and_the_doctor()
    {
        var port = Loopback.FreePort();
        await using var rig = await OnDynadotAsync("rest", ("PDM_DNS_TIMEOUT", "1s"), ("PORT", $"{port}"));
        using var plan = await SuspendDuringReadAsync(rig, stallTimeout: "5m");
        await rig.TakeAsync("acme");

        // This role may not end the plan's session, so the stall lasts as long as the test needs.
        await rig.Database.QueryAsync($"""
            CREATE ROLE server{port} LOGIN PASSWORD 'test-password';
            GRANT ALL ON ALL TABLES IN SCHEMA public TO server{port};
            """);
        rig.Variables["PDM_DATABASE_URL"] =
            rig.Database.Url.Replace("postgres:test", $"server{port}:test", StringComparison.Ordinal);
        rig.Variables["PDM_STALL_TIMEOUT"] = "3s";
        using var server = rig.Start("serve");
        using var http = new HttpClient();
        async Task<double> MetricAsync(string name) => (await http.GetStringAsync($"http://127.0.0.1:{port}/metrics")).Split('\n')
            .Where(line => line.StartsWith($"{name}{{", StringComparison.Ordinal))
            .Sum(line => double.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture));

        await Eventually.True(() => server.Output.Contains("stalled holder of its lock"), "the stall is logged");
        await Eventually.True(async () => await MetricAsync("pool_zone_lock_stalls_total") >= 1, "it is counted");
        await Eventually.True(async () => await MetricAsync("pool_dns_oldest_pending_seconds") > 0, "the waiting change shows");
        Assert.Matches(
            "lock +failed .*provider-dynadot, role postgres.*pg_terminate_backend",
            (await rig.RunAsync(1, "doctor")).Output);
    }

    [Fact]
    [NeedsPrograms]
    public async Task A_suspended_holder_loses_the_lock_and_fails_when_it_wakes()
    {
        await using var rig = await OnDynadotAsync("rest", ("PDM_DNS_TIMEOUT", "1s"));
        using var plan = await SuspendDuringReadAsync(rig, stallTimeout: "2s");

        // This waiter would itself end the holder only after five minutes.
        await rig.TakeAsync("acme");
        await rig.AddReplica(("PDM_STALL_TIMEOUT", "5m")).ConvergeAsync(Domain, isSweep: false, default);
        await plan.SignalAsync("CONT");

        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(SixRecords("acme")));
        Assert.Equal(1, (await plan.WaitAsync()).ExitCode);
        Assert.Contains("The database in PDM_DATABASE_URL cannot be used", plan.Error);
    }

    [Fact]
    public async Task A_holder_that_waits_for_a_slow_DNS_host_keeps_the_lock()
    {
        await using var rig = await OnDynadotAsync("rest", ("PDM_STALL_TIMEOUT", "8s"));
        rig.Dynadot.FailOnce(call => call.IsWrite, new DynadotFault { Before = () => Task.Delay(TimeSpan.FromSeconds(10)) });

        Assert.True((await rig.AllocateAsync("acme")).IsPublished);
    }

    [Fact]
    public async Task A_stalled_change_to_a_name_does_not_hold_it_for_ever()
    {
        await using var rig = await OnDynadotAsync();
        var (locked, woken) = (new TaskCompletionSource(), new TaskCompletionSource<AllocationResult>());
        var stalled = rig.AddReplica(("PDM_STALL_TIMEOUT", "2s")).Store.ChangeAsync(
            Name("acme"),
            "test",
            _ =>
            {
                locked.SetResult();
                return woken.Task;
            },
            default);
        await locked.Task;

        Assert.Null((await rig.TakeAsync("acme")).Refusal);

        woken.SetResult(AllocationRefusal.NotFound(Name("acme")));
        await stalled;
    }

    [Fact]
    public async Task A_write_that_was_due_before_a_stall_is_not_sent_after_it()
    {
        await using var rig = await OnPowerDnsAsync();
        var time = new FakeTimeProvider();
        using var http = new HttpClient { DefaultRequestHeaders = { { "X-API-Key", PowerDnsServer.Key } } };
        using var request = new HttpRequestMessage(
            HttpMethod.Delete, $"{rig.PowerDns.Url}/api/v1/servers/localhost/zones/{Domain}.");
        request.Content = new ExpiringContent(null, TimeSpan.FromSeconds(20), time);

        time.Advance(TimeSpan.FromSeconds(21));

        await Assert.ThrowsAsync<HttpRequestException>(() => http.SendAsync(request));
        Assert.Equal([Domain], await rig.PowerDns.ZonesAsync());
    }

    private static async Task<ChildProcess> SuspendDuringReadAsync(PoolRig rig, string stallTimeout)
    {
        var (reading, suspended) = (new TaskCompletionSource(), new TaskCompletionSource());
        Task HoldAsync()
        {
            reading.SetResult();
            return suspended.Task;
        }

        rig.Dynadot.FailOnce(_ => true, new DynadotFault { Before = HoldAsync });
        var plan = rig.Start("plan", ("PDM_STALL_TIMEOUT", stallTimeout), ("PDM_DNS_TIMEOUT", "4s"));
        await reading.Task.WaitAsync(Eventually.Patience);
        await plan.SignalAsync("STOP");
        suspended.SetResult();
        return plan;
    }
}
