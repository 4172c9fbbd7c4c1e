using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Tests.Commands;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Recovery;

/// <summary>A store that is empty, or older than the zone.</summary>
public sealed class RestoredStoreTests
{
    private const string Moved = "192.0.2.20";

    public static TheoryData<bool> IsDelegated => [false, true];

    [Theory]
    [MemberData(nameof(IsDelegated))]
    [NeedsPrograms]
    public async Task The_runbook_brings_back_an_allocation_a_move_and_a_release(bool isDelegated)
    {
        await using var rig = await (isDelegated ? DelegatedAsync() : OnPowerDnsAsync());
        using var runbook = new Runbook(rig);
        await rig.CommitAsync("steady");
        await rig.CommitAsync("gone");
        var token = await rig.CommitAsync("moved");
        await runbook.RunAsync("Back up");
        await rig.CommitAsync("forgotten", "--ip 192.0.2.30 --ipv6 2001:db8::30 --console-ip 192.0.2.31");
        await rig.RunAsync(0, $"commit moved.pool.example --token {token} --ip {Moved}");
        await rig.RunAsync(0, "release gone.pool.example");
        var zones = await rig.PowerDns.DumpAsync();

        await runbook.RunAsync("Restore", afterFirstBlock: async () =>
        {
            await rig.RunAsync(1, "sync");
            Assert.Equal(
                ["gone.pool.example Unconfirmed", "moved.pool.example Unconfirmed", "forgotten.pool.example NotInStore"],
                await rig.PlannedAsync(1, "problems"));
            Assert.Contains("pool import forgotten", (await rig.RunAsync(1, "check forgotten.pool.example")).Output);
            await rig.RunAsync(1, "reserve forgotten.pool.example");
        });

        Assert.Equal(zones, await rig.PowerDns.DumpAsync());
        Assert.Equal(("", Moved), (await rig.AnswerAsync("api.gone"), await rig.AnswerAsync("api.moved")));
        Assert.Matches(
            @"forgotten\S+ +active +192.0.2.30 and 2001:db8::30 \(console 192.0.2.31\) +published +pool import.*\n"
            + @"moved\S+ +active +192.0.2.20 +published +operator.*\nsteady.*\n$",
            (await rig.RunAsync(0, "list")).Output);
        await rig.RunAsync(0, $"commit moved.pool.example --token {token} --ip {Address}");
        await rig.RunAsync(0, "release forgotten.pool.example");
        Assert.Equal((Address, ""), (await rig.AnswerAsync("api.moved"), await rig.AnswerAsync("x.forgotten", "AAAA")));
    }

    [Fact]
    [NeedsPrograms]
    public async Task An_empty_store_is_not_fine_beside_live_names()
    {
        await using var rig = await OnDynadotAsync();
        SimulatedRecord[] site = [new("blog", "a", "198.51.100.7"), new("*.blog", "a", "198.51.100.7")];
        rig.Dynadot.Edit(zone =>
            zone.With([.. SixRecords("one"), .. SixRecords("two", Moved), .. SixRecords("three").Skip(1), .. site]));

        Assert.Matches(
            "store +failed +Allocations that are in the zone and not in the store: 3",
            (await rig.RunAsync(1, "doctor")).Output);
        Assert.Equal(
            ["one.pool.example NotInStore", "three.pool.example NotInStore", "two.pool.example NotInStore"],
            await rig.PlannedAsync(1, "problems"));
        Assert.Contains("nobody gets them: blog", (await rig.RunAsync(1, "plan")).Output);

        await rig.RunAsync(0, "import --all --dry-run");
        Assert.Empty(await rig.Pools.Store.ListAsync(Domain, default));
        await rig.RunAsync(1, "import one.pool.example nothing.pool.example");
        Assert.Contains("The next sweep adds 1", (await rig.RunAsync(0, "import --all")).Output);

        Assert.DoesNotContain(rig.Dynadot.Calls, call => call.IsWrite);
        Assert.Equal(
            [("one", true), ("three", false), ("two", true)],
            (await rig.Pools.Store.ListAsync(Domain, default)).Select(row => (row.Name.Subdomain, row.IsPublished)));
        await rig.RunAsync(2, "import");
        await rig.RunAsync(2, "import --all one.pool.example");
    }

    [Fact]
    [NeedsPrograms]
    public async Task Names_in_no_configured_pool_are_named()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AddReplica(("DYNADOT_MANAGED_DOMAINS", "old.example")).OwnedNames
            .TakeAsync(new("old.example", "acme"), new("owner", new(Address)), default);

        Assert.Matches(
            "old.example +settings +warning +The store holds acme.old.example",
            (await rig.RunAsync(0, "doctor")).Output);
        Assert.Equal(["old.example NotConfigured"], await rig.PlannedAsync(0, "notes"));
    }

    [Fact]
    public async Task Work_that_a_dump_caught_half_done_does_not_touch_the_next_holders()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.AllocateAsync("leaving");
        await rig.AllocateAsync("moving");
        await rig.Pools.OwnedNames.ReleaseAsync(Name("leaving"), "owner of leaving", default);
        await rig.TakeAsync("moving", Moved);
        await rig.TakeAsync("coming");
        var dump = await rig.Database.DumpAsync();
        await rig.PassAsync();
        await rig.ReleaseAsync("coming");
        await rig.AllocateAsync("leaving");
        await rig.AllocateAsync("moving");
        var records = await rig.PowerDns.RecordsAsync();

        await rig.Database.RestoreAsync(dump);
        await rig.SweepAsync();

        Assert.Equal(records, await rig.PowerDns.RecordsAsync());
        Assert.All(
            await rig.Pools.Store.ListAsync(Domain, default),
            row => AssertProblem(row, DnsProblemKind.Unconfirmed, "backup"));

        await new ZoneImport(rig.Pools, Domain, "test", dryRun: false).RunAsync(["leaving"], default);
        await ZoneSync.SyncAsync(rig.Pools, Domain, vouchedBy: "test", default);
        Assert.Equal(
            (Address, Moved, Address),
            (await rig.AnswerAsync("api.leaving"), await rig.AnswerAsync("api.moving"), await rig.AnswerAsync("api.coming")));
    }

    [Fact]
    public async Task A_dump_is_noticed_on_a_new_server_that_numbers_its_tables_alike()
    {
        await using var first = await PostgresServer.StartAsync();
        await using var second = await PostgresServer.StartAsync();
        await using var rig = await OnDynadotAsync(first, "rest");
        await rig.AllocateAsync("acme");
        await rig.Pools.OwnedNames.ReleaseAsync(Name("acme"), "owner of acme", default);
        var restored = await second.CreateDatabaseAsync();
        await restored.RestoreAsync(await rig.Database.DumpAsync());
        const string Numbers =
            "SELECT oid, 'pool_allocations'::regclass::oid FROM pg_database WHERE datname = current_database()";
        Assert.Equal(await rig.Database.QueryAsync(Numbers), await restored.QueryAsync(Numbers));

        await rig.AddReplica(("PDM_DATABASE_URL", restored.Url)).ConvergeAsync(Domain, isSweep: true, default);

        Assert.Equal(6, rig.Dynadot.Zone().Under("acme").Count);
    }

    [Fact]
    public async Task An_IPv6_address_that_came_after_the_backup_is_imported_too()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        var dump = await rig.Database.DumpAsync();
        await rig.Pools.OwnedNames.TakeAsync(Name("acme"), new("owner of acme", new(Address, "2001:db8::a")), default);
        await rig.PassAsync();
        await rig.Database.RestoreAsync(dump);

        await new ZoneImport(rig.Pools, Domain, "test", dryRun: false).RunAsync(null, default);
        await rig.ReleaseAsync("acme");

        rig.AssertZoneIs(SimulatedZone.InUse(Domain));
    }

    [Fact]
    public async Task A_dump_that_is_loaded_during_a_pass_is_noticed_by_that_pass()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("gone");
        var dump = await rig.Database.DumpAsync();
        await rig.ReleaseAsync("gone");
        rig.Dynadot.FailOnce(_ => true, new DynadotFault { Before = () => rig.Database.RestoreAsync(dump) });

        await rig.SweepAsync();

        rig.AssertZoneIs(SimulatedZone.InUse(Domain));
        AssertProblem(await rig.FindAsync("gone"), DnsProblemKind.Unconfirmed, "DNS lacks its records");
    }

    [Fact]
    public async Task After_a_restart_work_goes_on_and_only_a_name_that_has_vanished_waits_for_its_holder()
    {
        await using var postgres = await PostgresServer.StartAsync();
        await using var rig = await OnDynadotAsync(postgres, "rest");
        await rig.AllocateAsync("vanished");
        await rig.AllocateAsync("damaged");
        await rig.TakeAsync("coming");

        // This is all that a snapshot or a recovery to a point in time shows.
        await postgres.RestartAsync();
        rig.Dynadot.Edit(zone => zone.Without(
            record => record.Host.EndsWith(".vanished", StringComparison.Ordinal) || record.Host == "api.damaged"));
        await Eventually.True(
            async () => await Record.ExceptionAsync(rig.SweepAsync) is not { } failure || !StoreFailure.Is(failure),
            "it has reconnected");

        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With([.. SixRecords("damaged"), .. SixRecords("coming")]));
        AssertProblem(await rig.FindAsync("vanished"), DnsProblemKind.Unconfirmed, "pool release vanished.pool.example");
        Assert.True((await rig.AllocateAsync("vanished")).IsPublished);

        rig.Dynadot.Edit(_ => SimulatedZone.InUse(Domain));
        await rig.SweepAsync();
        Assert.Equal(3 * 6, rig.Dynadot.Zone().Subdomains.Count(record => record.Type == "a"));
    }

    [Fact]
    public async Task An_import_gives_a_lost_name_back_to_its_claim_and_not_to_a_newcomer()
    {
        await using var rig = await OnDynadotAsync();
        rig.Dynadot.Edit(zone => zone.With([.. SixRecords("mine"), .. SixRecords("grabbed")]));
        AssertProblem(await rig.AllocateAsync("mine"), DnsProblemKind.Conflict, "pool import mine.pool.example");
        await rig.AllocateAsync("grabbed", Moved);

        var results = await new ZoneImport(rig.Pools, Domain, "test", dryRun: false).RunAsync(null, default);

        Assert.Equal(
            [("grabbed.pool.example", "refused"), ("mine.pool.example", "imported")],
            results.Select(result => (result.Name, result.Result)));
        Assert.True(await rig.FindAsync("mine") is { IsPublished: true, Owner: "owner of mine" });
        await rig.SweepAsync();
        Assert.DoesNotContain(rig.Dynadot.Calls, call => call.IsWrite);
    }
}
