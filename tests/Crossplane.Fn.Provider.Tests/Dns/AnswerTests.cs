using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Tests.Api;
using Crossplane.Fn.Provider.Tests.Commands;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Dns;

/// <summary>What the pool says of a name in a flat layout, against what PowerDNS answers.</summary>
public sealed class AnswerTests
{
    private const string Theirs = "198.51.100.7";
    private const string Moved = "192.0.2.20";

    private static readonly (string, string) NoSweeps = ("PDM_SWEEPER_INTERVAL", "1h");

    [Theory]
    [InlineData("shop", "MX", "10 mx.pool.example.")]
    [InlineData("www.shop", "A", Theirs)]
    [InlineData("_dmarc.eu.shop", "TXT", "\"v=DMARC1\"")]
    public async Task A_name_with_anything_at_or_below_it_is_refused(string host, string type, string value)
    {
        await using var rig = await OnPowerDnsAsync();
        var api = await PoolApiClient.StartAsync(rig, NoSweeps);
        var reserved = await api.ReserveAsync("shop");
        await rig.PowerDns.SetAsync($"{host}.{Domain}", type, [value]);
        await rig.WaitOutPassAsync();

        var refusal = await api.CommitAsync(reserved);

        Assert.Equal((409, "dns-conflict"), refusal.Error);
        Assert.Contains($"{host} {type}", refusal["detail"], StringComparison.Ordinal);
        Assert.Equal("", await rig.AnswerAsync("login.shop"));
        await api.ReleaseAsync("shop");
        Assert.Equal(
            ("false", "dns-conflict"),
            ((await api.CheckAsync("shop"))["available"], (await api.CheckAsync("shop"))["reason"]));
        Assert.Equal((409, "dns-conflict"), (await api.ReserveAsync("shop")).Error);
    }

    [Fact]
    [NeedsPrograms]
    public async Task What_a_holder_adds_is_reported_and_keeps_the_name_from_the_next()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.CommitAsync("acme");
        await rig.PowerDns.SetAsync("app.acme.pool.example", "A", [Theirs]);
        await rig.PowerDns.SetAsync("_acme-challenge.acme.pool.example", "TXT", ["\"proof\""]);
        Assert.Matches("OtherRecords .*_acme-challenge.acme TXT, app.acme A", (await rig.RunAsync(0, "sync")).Output);
        Assert.True((await rig.FindAsync("acme"))!.IsPublished);

        var release = await rig.RunAsync(0, "release acme.pool.example");

        Assert.Contains("nobody can have it yet", release.Output);
        Assert.Contains("app.acme A", release.Error);
        Assert.Equal(["acme.pool.example LeftBehind"], await rig.PlannedAsync(0, "notes"));
        Assert.Matches("acme.pool.example +records +warning +The name was released", (await rig.RunAsync(0, "doctor")).Output);
        await rig.RunAsync(1, "reserve acme.pool.example");

        await rig.PowerDns.SetAsync("app.acme.pool.example", "A", []);
        await rig.PowerDns.SetAsync("_acme-challenge.acme.pool.example", "TXT", []);
        await rig.RunAsync(0, "sync");
        await rig.CommitAsync("acme", $"--ip {Moved}");
        Assert.Equal(Moved, await rig.AnswerAsync("app.acme"));
    }

    [Theory]
    [InlineData("eu.pool.example", false)]
    [InlineData("api.eu.pool.example", false)]
    [InlineData("eu.pool.example", true)]
    public async Task A_name_that_another_zone_hides_is_refused(string zone, bool isPool)
    {
        await using var rig = await OnPowerDnsAsync(("DYNADOT_MANAGED_DOMAINS", isPool ? $"{Domain},{zone}" : Domain));
        await rig.PowerDns.CreateZoneAsync(zone);

        var refusal = (await rig.TakeAsync("eu")).Refusal?.Detail;
        await rig.PassAsync();

        var detail = refusal ?? (await rig.FindAsync("eu"))!.Problem!.Detail;
        Assert.Contains(isPool ? "is a pool of its own" : "Another zone answers there", detail);
        Assert.DoesNotContain(await rig.PowerDns.RecordsAsync(), record => record.Contains(".eu.", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_held_name_stays_held_and_is_not_called_published_while_a_zone_hides_it()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.AllocateAsync("eu");

        await rig.PowerDns.CreateZoneAsync("eu.pool.example");
        await rig.SweepAsync();
        Assert.Equal("", await rig.AnswerAsync("api.eu"));
        AssertProblem(await rig.FindAsync("eu"), DnsProblemKind.Conflict, "the zone eu");

        await rig.PowerDns.DeleteZoneAsync("eu.pool.example");
        await rig.SweepAsync();
        Assert.True((await rig.FindAsync("eu"))!.IsPublished);
        Assert.Equal(Address, await rig.AnswerAsync("console.eu"));
    }

    [Fact]
    public async Task No_name_is_called_published_once_the_pools_zone_is_gone()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.AllocateAsync("acme");

        await rig.PowerDns.DeleteZoneAsync(Domain);
        await rig.SweepAsync();

        AssertProblem(await rig.FindAsync("acme"), DnsProblemKind.WrongMode, "has no zone pool.example");
    }

    [Theory]
    [InlineData("sovereign", false)]
    [InlineData("compact", true)]
    [NeedsPrograms]
    public async Task The_hosts_that_are_said_to_answer_do_and_the_bare_name_is_not_promised(string layout, bool hasBareName)
    {
        await using var rig = await OnPowerDnsAsync(("PDM_RECORD_LAYOUT", layout));
        await rig.PowerDns.SetAsync("*.pool.example", "A", [Theirs]);
        var token = await rig.CommitAsync("acme");

        var said = (await rig.RunAsync(0, $"commit acme.pool.example --token {token} --ip {Address}")).Output;

        var hosts = said.Split('\n')
            .Where(line => line.StartsWith("  ", StringComparison.Ordinal))
            .Select(line => line.Trim())
            .ToList();
        Assert.Equal(hasBareName ? 2 : 6, hosts.Count);
        Assert.Equal(hosts.Select(host => $"{host} A {Address}"), await rig.PowerDns.AskAsync(hosts.Select(host => (host, "A"))));
        Assert.Equal(hasBareName ? Address : "", await rig.AnswerAsync("acme"));
        Assert.Equal(!hasBareName, said.Contains("acme.pool.example itself has no address", StringComparison.Ordinal));
        var doctor = await rig.RunAsync(0, "doctor");
        Assert.Equal(!hasBareName, doctor.Output.Contains("*.pool.example no longer answers", StringComparison.Ordinal));
    }

    [Fact]
    public async Task One_hosts_conflict_blocks_neither_repairs_nor_moves_of_the_others()
    {
        await using var rig = await OnPowerDnsAsync();
        var api = await PoolApiClient.StartAsync(rig, NoSweeps);
        var reserved = await api.ReserveAsync("acme");
        await api.CommitAsync(reserved);
        await rig.PowerDns.SetAsync("gitea.acme.pool.example", "A", [Theirs]);
        await rig.PowerDns.SetAsync("*.acme.pool.example", "A", []);

        await rig.SweepAsync();
        Assert.Equal(Address, await rig.AnswerAsync("anything.acme"));

        var reply = await api.CommitAsync(reserved, Moved);
        Assert.Equal(
            (Moved, Moved, Theirs),
            (await rig.AnswerAsync("x.acme"), await rig.AnswerAsync("api.acme"), await rig.AnswerAsync("gitea.acme")));
        Assert.Equal((202, null), (reply.Status, reply["hosts"]));
        Assert.StartsWith("gitea.acme has a record of type A", reply["detail"], StringComparison.Ordinal);
        Assert.DoesNotContain("unaided", reply["warning"], StringComparison.Ordinal);

        await rig.PowerDns.SetAsync("gitea.acme.pool.example", "A", []);
        Assert.Equal(200, (await api.CommitAsync(reserved, Moved)).Status);
        Assert.Equal(Moved, await rig.AnswerAsync("gitea.acme"));
    }

    [Fact]
    public async Task A_repointed_host_stays_its_owners_even_when_the_name_moves_to_its_address()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.AllocateAsync("acme");
        await rig.PowerDns.SetAsync("gitea.acme.pool.example", "A", [Moved]);

        AssertProblem(await rig.AllocateAsync("acme", Moved), DnsProblemKind.Conflict, "gitea.acme");
        await rig.SweepAsync();
        await rig.ReleaseAsync("acme");

        Assert.Equal((Moved, ""), (await rig.AnswerAsync("gitea.acme"), await rig.AnswerAsync("api.acme")));
    }

    [Theory]
    [InlineData(false, Moved)]
    [InlineData(false, Address)]
    [InlineData(true, Moved)]
    public async Task Of_two_stores_that_take_one_name_the_slower_is_refused_and_erases_nothing(bool isDelegated, string address)
    {
        await using var first = await (isDelegated ? DelegatedAsync() : OnPowerDnsAsync());
        await using var proxy = await PowerDnsProxy.StartAsync(first.PowerDns);
        var database = await (await PostgresServer.SharedAsync()).CreateDatabaseAsync();
        var second = await PoolApiClient.StartAsync(
            first, ("PDM_DATABASE_URL", database.Url), ("PDM_PDNS_BASE_URL", proxy.Url), NoSweeps);
        await Eventually.True(async () => (await second.SendAsync("GET", "/readyz")).Status == 200, "the second store is there");
        proxy.FailOnce(call => call.IsWrite, new PowerDnsFault { Before = () => first.AllocateAsync("acme") });

        var reply = await second.CommitAsync(await second.ReserveAsync("acme"), address);
        await second.ReleaseAsync("acme");

        Assert.Equal((409, "dns-conflict"), reply.Error);
        Assert.True((await first.FindAsync("acme"))!.IsPublished);
        Assert.Equal(Address, await first.AnswerAsync("api.acme"));
    }

    [Theory]
    [InlineData("sovereign")]
    [InlineData("compact")]
    [InlineData("delegated")]
    public async Task An_IPv6_and_a_console_address_come_and_go(string layout)
    {
        await using var rig = await OnPowerDnsAsync([.. layout == "delegated" ? Delegated : [("PDM_RECORD_LAYOUT", layout)]]);
        var api = await PoolApiClient.StartAsync(rig);
        var reservationToken = (await api.ReserveAsync("acme"))["reservationToken"];
        async Task<List<string>> CommitAndAskAsync(string? loadBalancerIPv6, string? consoleLoadBalancerIP)
        {
            var body = new
            {
                subdomain = "acme",
                reservationToken,
                loadBalancerIP = Address,
                loadBalancerIPv6,
                consoleLoadBalancerIP,
            };
            Assert.Equal(200, (await api.SendAsync("POST", $"{PoolApiClient.PoolPath}/commit", body)).Status);
            var answers = await rig.PowerDns.AskAsync(
                from host in "gitea console api marketplace".Split(' ')
                from type in "A AAAA".Split(' ')
                select ($"{host}.acme.{Domain}", type));
            return answers.ConvertAll(answer => answer.Replace(".acme.pool.example", "", StringComparison.Ordinal));
        }

        Assert.Equal(
            [$"gitea A {Address}", "gitea AAAA 2001:db8::a", $"console A {Moved}", $"api A {Moved}", $"marketplace A {Moved}"],
            await CommitAndAskAsync("2001:DB8:0:0::A", Moved));
        var changed = await CommitAndAskAsync("2001:db8::b", null);
        Assert.Equal(4, changed.Count(answer => answer.EndsWith("AAAA 2001:db8::b", StringComparison.Ordinal)));
        Assert.Equal(
            [$"gitea A {Address}", $"console A {Address}", $"api A {Address}", $"marketplace A {Address}"],
            await CommitAndAskAsync(null, ""));
    }
}
