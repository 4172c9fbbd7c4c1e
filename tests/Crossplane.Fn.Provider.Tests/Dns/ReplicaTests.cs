using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Store;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Dns;

/// <summary>Several processes on one account, and what happens when one of them or the database fails.</summary>
public sealed class ReplicaTests
{
    public static TheoryData<string> Apis => DynadotApis;

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task Sixteen_allocations_over_two_replicas_share_their_calls(string api)
    {
        await using var rig = await OnDynadotAsync(api);
        PoolService[] replicas = [rig.Pools, rig.AddReplica()];
        Array.ForEach(replicas, replica => replica.Start(sweep: false));
        var names = Enumerable.Range(0, 16).Select(i => $"n{i}").ToList();

        // The worst case: the first name is already being written when the others arrive.
        Task TakeTheRestAsync() => Task.WhenAll(names.Skip(1).Select((name, i) =>
            replicas[i % 2].OwnedNames.TakeAsync(Name(name), new NameRequest(name, new(Address)), default)));
        rig.Dynadot.FailOnce(call => call.IsWrite, new DynadotFault { Before = TakeTheRestAsync });
        await rig.TakeAsync(names[0]);
        await Eventually.True(
            async () =>
                (await rig.Pools.Store.ListAsync(Domain, default)).Count(row => row.IsPublished) == 16, "all are published");

        Assert.Equal(5, rig.Dynadot.Calls.Count);
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(names.SelectMany(name => SixRecords(name))));
    }

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task Calls_never_overlap_or_outrun_the_rate_across_replicas_and_pools(string api)
    {
        await using var rig = await OnDynadotAsync(
            api, ("DYNADOT_MANAGED_DOMAINS", "pool.example other.example"), ("DYNADOT_REQUESTS_PER_MINUTE", "600"));
        rig.Dynadot.AddZone("other.example");
        rig.Dynadot.Faults = _ => new DynadotFault { Before = () => Task.Delay(200) };
        PoolService[] replicas = [rig.Pools, rig.AddReplica(), rig.AddReplica()];
        Array.ForEach(replicas, replica => replica.Start(sweep: false));

        await Task.WhenAll(Enumerable.Range(0, 5).Select(async i =>
        {
            var name = new PoolName(i % 2 == 0 ? Domain : "other.example", $"n{i}");
            await replicas[i % 3].OwnedNames.TakeAsync(name, new NameRequest("owner", new(Address)), default);
            Assert.True((await replicas[i % 3].WaitForDnsAsync(name, Eventually.Patience, default))!.IsPublished);
        }));

        // Load only widens the gaps. Without the pause of 100 ms they would be about 200.
        var calls = rig.Dynadot.Calls;
        Assert.Equal(0, rig.Dynadot.Overlaps);
        Assert.All(
            calls.Zip(calls.Skip(1)), pair => Assert.True((pair.Second.Arrived - pair.First.Arrived).TotalMilliseconds > 280));
    }

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task A_write_whose_lock_was_cut_is_waited_for_and_cleaned_up(string api)
    {
        await using var rig = await OnDynadotAsync(api, ("PDM_DNS_TIMEOUT", "8s"));
        var other = rig.AddReplica();
        Task? takeOver = null;
        async Task CutTheLockAsync()
        {
            await rig.Database.QueryAsync(
                """
                SELECT pg_terminate_backend(pid, 5000) FROM pg_locks
                WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
                """);
            await other.OwnedNames.ReleaseAsync(Name("acme"), "owner of acme", default);
            takeOver = other.ConvergeAsync(Domain, isSweep: false, default);
            await Task.WhenAny(takeOver, Task.Delay(300));
        }

        rig.Dynadot.FailOnce(call => call.IsWrite, new DynadotFault { Before = CutTheLockAsync });
        await rig.TakeAsync("acme");
        Assert.True(StoreFailure.Is(await Assert.ThrowsAnyAsync<Exception>(rig.PassAsync)));
        await Eventually.True(() => takeOver is not null, "the other replica takes over");
        await takeOver!;

        Assert.Null(await other.Store.FindAsync(Name("acme"), default));
        Assert.Equal(0, rig.Dynadot.Overlaps);
        rig.AssertZoneIs(SimulatedZone.InUse(Domain));
    }

    [Fact]
    public async Task Pools_that_wait_their_turn_leave_connections_for_callers()
    {
        var pools = Enumerable.Range(0, 30).Select(i => $"pool{i}.example").Append(Domain);
        await using var rig = await OnDynadotAsync("rest", ("DYNADOT_MANAGED_DOMAINS", string.Join(',', pools)));
        var outage = new TaskCompletionSource();
        rig.Dynadot.Faults = _ => new DynadotFault { Before = () => outage.Task };
        rig.Pools.Start();
        await Eventually.True(() => rig.Dynadot.Calls.Count > 0, "a call hangs");
        Assert.Null((await rig.Pools.Reservations.ReserveAsync(Name("acme"), "wizard", "test", default)).Refusal);
        outage.SetResult();
    }

    [Fact]
    public async Task Work_finishes_unaided_after_the_database_crashes_mid_write()
    {
        await using var postgres = await PostgresServer.StartAsync();
        await using var rig =
            await OnDynadotAsync(postgres, "rest", ("PDM_DNS_TIMEOUT", "2s"), ("PDM_SWEEPER_INTERVAL", "100ms"));
        var restarted = new TaskCompletionSource<Task>();
        Task RestartAsync()
        {
            restarted.SetResult(postgres.RestartAsync());
            return restarted.Task.Unwrap();
        }

        rig.Dynadot.FailOnce(call => call.IsWrite, new DynadotFault { Before = RestartAsync });
        await rig.TakeAsync("acme");
        rig.Pools.Start();
        await restarted.Task.Unwrap().WaitAsync(Eventually.Patience);

        await Eventually.True(
            async () =>
                await rig.Database.QueryAsync("SELECT dns_pending_since IS NULL FROM pool_allocations") == "t",
                "it is published");
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(SixRecords("acme")));
    }
}
