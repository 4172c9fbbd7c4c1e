using Crossplane.Fn.Pool;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Dns;

public sealed class PowerDnsTests
{
    [Fact]
    public async Task A_name_answers_after_it_is_taken_follows_a_move_and_stops_after_release()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.PowerDns.SetAsync("pool.example", "MX", ["10 mx.pool.example."]);
        await rig.PowerDns.SetAsync("pool.example", "TXT", ["\"v=spf1 -all\""]);
        var start = await rig.PowerDns.RecordsAsync();
        Assert.Empty(await rig.PowerDns.ResolveAsync("console.acme.pool.example"));

        await rig.AllocateAsync("acme");
        Assert.Equal([Address], await rig.PowerDns.ResolveAsync("console.acme.pool.example"));
        Assert.Equal([Address], await rig.PowerDns.ResolveAsync("anything.acme.pool.example"));

        await rig.AllocateAsync("acme", "192.0.2.20");
        Assert.Equal(["192.0.2.20"], await rig.PowerDns.ResolveAsync("console.acme.pool.example"));

        Assert.Null(await rig.ReleaseAsync("acme"));
        Assert.Empty(await rig.PowerDns.ResolveAsync("console.acme.pool.example"));
        Assert.Equal(start, await rig.PowerDns.RecordsAsync());
    }

    [Fact]
    public async Task Another_persons_address_in_our_record_set_survives_a_release()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.AllocateAsync("acme");
        await rig.PowerDns.SetAsync("api.acme.pool.example", "A", [Address, "203.0.113.9"], ttl: 77);
        await rig.SweepAsync();
        AssertProblem(await rig.FindAsync("acme"), DnsProblemKind.Conflict, "api.acme");

        Assert.Null(await rig.ReleaseAsync("acme"));
        Assert.Equal(
            ["api.acme.pool.example. 77 A 203.0.113.9"],
            (await rig.PowerDns.RecordsAsync()).Where(line => line.Contains("acme")));
    }

    [Fact]
    public async Task A_large_zone_is_written_in_batches_and_then_searched_name_by_name()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.TakeAsync("n7");
        await rig.Database.QueryAsync(
            """
            INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, load_balancer_ip, created_by)
            SELECT 'pool.example', repeat('n', 59) || i, 'active', now(), '192.0.2.10', 'test' FROM generate_series(1, 1299) AS i
            """);
        await rig.AddReplica(("PDM_DNS_TIMEOUT", "2m")).ConvergeAsync(Domain, isSweep: false, default);
        await rig.SweepAsync();
        Assert.Equal(1 + (1300 * 6), (await rig.PowerDns.RecordsAsync()).Count);
        Assert.Equal(2, rig.PowerDns.Requests.Count(request => request.StartsWith("PATCH", StringComparison.Ordinal)));

        await rig.PowerDns.SetAsync("*.taken.pool.example", "TXT", ["\"mine\""]);
        Assert.True((await rig.AllocateAsync("acme")).IsPublished);
        Assert.Null(await rig.ReleaseAsync("n7"));
        AssertProblem(await rig.AllocateAsync("taken"), DnsProblemKind.Conflict, "*.taken");
        await using (var session = await rig.Pools.Zones.OpenAsync(Domain, default))
        {
            Assert.Equal(6, (await session.ReadAsync(new HashSet<string> { "acme" }, default)).Records.Count);
        }

        Assert.Empty(await rig.PowerDns.ResolveAsync("api.n7.pool.example"));

        await rig.PowerDns.SetAsync("api.paused.pool.example", "A", ["203.0.113.9"], disabled: true);
        await rig.PowerDns.SetAsync("deep.www.below.pool.example", "TXT", ["\"mine\""]);
        await rig.PowerDns.CreateZoneAsync("hidden.pool.example");
        var wholeReads = rig.PowerDns.Requests.Count(IsWholeRead);
        AssertProblem(await rig.AllocateAsync("paused"), DnsProblemKind.Conflict, "api.paused");
        AssertProblem(await rig.AllocateAsync("below"), DnsProblemKind.Conflict, "deep.www.below");
        AssertProblem(await rig.AllocateAsync("hidden"), DnsProblemKind.Conflict, "the zone hidden");
        Assert.Equal(wholeReads, rig.PowerDns.Requests.Count(IsWholeRead));

        static bool IsWholeRead(string request) =>
            request.StartsWith("GET /api/v1/servers/localhost/zones/pool.", StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_read_shares_unchanged_records_with_the_last_and_shows_every_change()
    {
        await using var rig = await OnPowerDnsAsync();
        string[] hosts = ["kept", "deleted", "disabled", "longer", "respelled"];
        foreach (var host in hosts)
        {
            await rig.PowerDns.SetAsync($"{host}.pool.example", "TXT", ["\"a\""], ttl: 60);
        }

        await using var session = await rig.Pools.Zones.OpenAsync(Domain, default);
        var before = await session.ReadAsync(null, default);
        await rig.PowerDns.SetAsync("deleted.pool.example", "TXT", []);
        await rig.PowerDns.SetAsync("disabled.pool.example", "TXT", ["\"a\""], ttl: 60, disabled: true);
        await rig.PowerDns.SetAsync("longer.pool.example", "TXT", ["\"a\""], ttl: 61);
        await rig.PowerDns.SetAsync("respelled.pool.example", "TXT", ["\"A\""], ttl: 60);
        var after = await session.ReadAsync(null, default);

        DnsRecord[] expected =
        [
            new("disabled", "TXT", "\"a\"") { Ttl = 60, Disabled = true },
            new("kept", "TXT", "\"a\"") { Ttl = 60 },
            new("longer", "TXT", "\"a\"") { Ttl = 61 },
            new("respelled", "TXT", "\"A\"") { Ttl = 60 },
        ];
        Assert.Equal(expected, after.Records.Where(record => record.IsType("TXT")).OrderBy(record => record.Host));
        Assert.Same(before.Records.Single(record => record.IsAt("kept")), after.Records.Single(record => record.IsAt("kept")));
    }

    [Theory]
    [InlineData("""{"name": "pool.example.", "type": "MX", "ttl": 60}""")]
    [InlineData("""{"name": "pool.example.", "type": "MX", "ttl": 60, "records": [{"content": null}]}""")]
    [InlineData("[]")]
    public async Task A_zone_with_a_malformed_record_set_is_not_written(string recordSet)
    {
        await using var rig = await OnPowerDnsAsync();
        await using var proxy = await PowerDnsProxy.StartAsync(rig.PowerDns);
        var zone = $$"""{"kind": "Native", "rrsets": [{{recordSet}}]}""";
        proxy.Faults = call =>
            call.Path.EndsWith("/pool.example.", StringComparison.Ordinal) ? new() { Reply = (200, zone) } : null;
        await rig.TakeAsync("acme");

        var result = await rig.AddReplica(("PDM_PDNS_BASE_URL", proxy.Url)).ConvergeAsync(Domain, isSweep: true, default);

        Assert.Equal((DnsProblemKind.Unreadable, false), (result.Failure?.Kind, result.HasWritten));
    }

    [Fact]
    public async Task A_backend_that_cannot_search_is_read_whole()
    {
        await using var rig = await OnPowerDnsAsync();
        await using var proxy = await PowerDnsProxy.StartAsync(rig.PowerDns);
        proxy.Faults = call => call.Path.Contains("search-data", StringComparison.Ordinal) ? new() { Reply = (200, "[]") } : null;
        await rig.PowerDns.SetAsync("www.shop.pool.example", "TXT", [.. Enumerable.Range(0, 600).Select(i => $"\"{i}\"")]);
        var pools = rig.AddReplica(("PDM_PDNS_BASE_URL", proxy.Url));
        await pools.ConvergeAsync(Domain, isSweep: true, default);

        await rig.TakeAsync("shop");
        await pools.ConvergeAsync(Domain, isSweep: false, default);

        AssertProblem(await rig.FindAsync("shop"), DnsProblemKind.Conflict, "www.shop TXT");
    }

    [Fact]
    public async Task A_primary_zone_is_written_only_if_that_raises_its_serial()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.PowerDns.MakePrimaryAsync(soaEditApi: "");
        AssertProblem(await rig.AllocateAsync("acme"), DnsProblemKind.Refused, "set-meta pool.example SOA-EDIT-API DEFAULT");
        Assert.Single(await rig.PowerDns.RecordsAsync());

        await rig.PowerDns.MakePrimaryAsync(soaEditApi: "DEFAULT");
        var serial = await rig.PowerDns.SerialAsync();
        await rig.SweepAsync();
        Assert.True((await rig.FindAsync("acme"))!.IsPublished);
        Assert.True(await rig.PowerDns.SerialAsync() > serial);
    }

    [Theory]
    [InlineData("PDM_PDNS_API_KEY", "wrong", "PDM_PDNS_API_KEY")]
    [InlineData("PDM_PDNS_SERVER_ID", "elsewhere", "PDM_PDNS_SERVER_ID")]
    [InlineData("PDM_PDNS_BASE_URL", "URL/api/v1", "Leave out /api/v1")]
    [InlineData("DYNADOT_MANAGED_DOMAINS", "missing.example", "create-zone")]
    public async Task A_wrong_setting_is_named(string variable, string value, string words)
    {
        await using var rig = await OnPowerDnsAsync();
        var pools = rig.AddReplica((variable, value.Replace("URL", rig.PowerDns.Url, StringComparison.Ordinal)));
        var result = await pools.ConvergeAsync(pools.Settings.Pools[0], isSweep: true, default);
        Assert.Contains(words, result.Failure!.Detail, StringComparison.Ordinal);
    }
}
