using Crossplane.Fn.Provider.Tests.Api;
using Crossplane.Fn.Provider.Tests.Commands;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Store;

/// <summary>The store behind a real PgBouncer in transaction mode.</summary>
public sealed class PoolerTests
{
    private const string Locks = """
        SELECT count(*) FROM pg_locks
        WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_check_deletes_no_name_whatever_other_replicas_have_sent(int sessions)
    {
        await using var rig = await OnPowerDnsAsync();
        await using var pooler = await PgBouncerServer.StartAsync(rig.Database, sessions);
        (string, string)[] settings = [("PDM_DATABASE_URL", pooler.Database.Url), ("PDM_SWEEPER_INTERVAL", "1h")];
        var (releaser, reader) = (await PoolApiClient.StartAsync(rig, settings), await PoolApiClient.StartAsync(rig, settings));
        Assert.Equal(200, (await reader.CommitAsync(await reader.ReserveAsync("live"))).Status);

        for (var i = 0; i < 6; i++)
        {
            await releaser.ReserveAsync($"brief{i}");
            Assert.Equal(200, (await releaser.ReleaseAsync($"brief{i}")).Status);
            Assert.Equal(200, (await reader.SendAsync("GET", "/readyz")).Status);
            Assert.Equal(200, (await reader.SendAsync("GET", $"{PoolApiClient.PoolPath}/list")).Status);
            Assert.Equal("true", (await reader.CheckAsync($"brief{i}"))["available"]);
        }

        Assert.Equal("active-state", (await reader.CheckAsync("live"))["reason"]);
        Assert.Equal("live", await rig.Database.QueryAsync("SELECT subdomain FROM pool_allocations"));
        Assert.Equal(Address, await rig.AnswerAsync("api.live"));
        await Eventually.True(async () => await rig.Database.QueryAsync(Locks) == "0", "no lock is left on a session");
        for (var session = 0; session < sessions; session++)
        {
            Assert.Equal("0", await pooler.Database.QueryAsync("SELECT count(*) FROM pg_prepared_statements"));
        }
    }

    [Fact]
    public async Task Replicas_still_take_turns_at_the_DNS_host()
    {
        await using var rig = await OnDynadotAsync();
        await using var pooler = await PgBouncerServer.StartAsync(rig.Database, sessions: 2);
        rig.Dynadot.Faults = _ => new DynadotFault { Before = () => Task.Delay(20) };

        await Task.WhenAll(Enumerable.Range(0, 6).Select(async i =>
        {
            var replica = rig.AddReplica(("PDM_DATABASE_URL", pooler.Database.Url));
            await replica.OwnedNames.TakeAsync(Name($"n{i}"), new("owner", new(Address)), default);
            await replica.ConvergeAsync(Domain, isSweep: true, default);
        }).ToList());

        Assert.Equal(0, rig.Dynadot.Overlaps);
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(Enumerable.Range(0, 6).SelectMany(i => SixRecords($"n{i}"))));
        Assert.Equal("0", await rig.Database.QueryAsync(Locks));
    }

    [Theory]
    [InlineData("", "public")]
    [InlineData("&search_path=names", "names")]
    public async Task The_search_path_that_another_client_leaves_behind_changes_nothing(string parameter, string schema)
    {
        await using var rig = await OnDynadotAsync();
        await using var pooler = await PgBouncerServer.StartAsync(rig.Database, sessions: 1);
        await pooler.Database.QueryAsync("CREATE SCHEMA names; CREATE SCHEMA other; SET search_path = other");
        var pools = rig.AddReplica(("PDM_DATABASE_URL", pooler.Database.Url + parameter));
        await pools.Reservations.ReserveAsync(Name("acme"), "wizard", "test", default);

        // It empties the search path.
        await pooler.Database.DumpAsync();

        Assert.NotNull(await pools.Store.FindAsync(Name("acme"), default));
        Assert.Equal(
            schema, await rig.Database.QueryAsync("SELECT DISTINCT schemaname FROM pg_tables WHERE tablename LIKE 'pool%'"));
    }

    [Fact]
    public async Task A_lock_that_an_earlier_release_leaked_to_the_pooler_is_ended()
    {
        await using var rig = await OnDynadotAsync("rest", ("PDM_STALL_TIMEOUT", "3s"));
        await using var pooler = await PgBouncerServer.StartAsync(rig.Database, sessions: 1);
        await pooler.Database.QueryAsync($"SELECT pg_advisory_lock(hashtextextended('pool zone {Domain}', 0))");
        var warnings = new List<string>();
        rig.Pools.Warned += warnings.Add;

        Assert.True((await rig.AllocateAsync("acme")).IsPublished);

        Assert.Contains("stalled holder of its lock", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    [NeedsPrograms]
    public async Task Doctor_says_whether_there_is_a_pooler()
    {
        await using var rig = await OnDynadotAsync();
        await using var pooler = await PgBouncerServer.StartAsync(rig.Database, sessions: 1);

        Assert.Contains("The connection is direct", (await rig.RunAsync(0, "doctor")).Output);
        Assert.Contains(
            "through a pooler",
            (await rig.RunAsync(0, "doctor --canary", ("PDM_DATABASE_URL", pooler.Database.Url))).Output);
    }
}
