using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Tests.Api;
using Crossplane.Fn.Provider.Tests.Commands;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Dns;

/// <summary>A child zone for each name, as a validating resolver sees it.</summary>
public sealed class DelegatedTests
{
    private const string Acme = "acme.pool.example";
    private const string Moved = "192.0.2.20";
    private const string Theirs = "198.51.100.7";

    [Fact]
    public async Task A_new_name_validates_follows_a_move_and_leaves_nothing()
    {
        await using var rig = await DelegatedAsync();
        var start = await rig.PowerDns.RecordsAsync();
        Assert.Equal("", await rig.AnswerAsync("acme"));

        var row = await rig.AllocateAsync("acme");
        Assert.Equal(7, row.Hosts!.Length);
        foreach (var host in row.Hosts.Select(host => host.Replace("*", "any", StringComparison.Ordinal)))
        {
            Assert.Equal($"{Address} validated", await rig.PowerDns.ValidateAsync(host));
        }

        Assert.Equal("ns1.dns.example. ns2.dns.example.", await rig.AnswerAsync("acme", "NS"));
        await rig.AllocateAsync("acme", Moved);
        Assert.Equal($"{Moved} validated", await rig.PowerDns.ValidateAsync(Acme));

        await rig.PowerDns.SetAsync($"_acme-challenge.{Acme}", "TXT", ["\"proof\""], domain: Acme);
        Assert.Null(await rig.ReleaseAsync("acme"));
        Assert.Equal("", await rig.AnswerAsync("acme"));
        Assert.Equal([Domain], await rig.PowerDns.ZonesAsync());
        Assert.Equal(start, await rig.PowerDns.RecordsAsync());

        await rig.AllocateAsync("acme");
        Assert.Equal($"{Address} validated", await rig.PowerDns.ValidateAsync(Acme));
    }

    [Fact]
    [NeedsPrograms]
    public async Task The_zones_of_OpenOvas_service_are_taken_over_without_a_write()
    {
        await using var rig = await DelegatedAsync();
        var service = new OpenOvaService(rig);
        await service.AllocateAsync("early");
        await service.AllocateAsync("late", console: Moved);
        await service.ReserveAsync("open");
        var zones = await rig.PowerDns.DumpAsync();

        Assert.Equal(["early.pool.example Layout", "late.pool.example Layout"], await rig.PlannedAsync(0, "notes"));
        await rig.RunAsync(0, "sync");
        await rig.RunAsync(0, "sync");
        Assert.Contains("has no DS record for it", (await rig.RunAsync(0, "doctor")).Output);

        Assert.Equal(zones, await rig.PowerDns.DumpAsync());
        Assert.Equal(
            [("192.0.2.10", 6), ("192.0.2.10 (console 192.0.2.20)", 7)],
            (await rig.Pools.Store.ListAsync(Domain, default)).Take(2).Select(row => ($"{row.Addresses}", row.Hosts!.Length)));
        Assert.Equal($"{Moved} unsigned", await rig.PowerDns.ValidateAsync("marketplace.late.pool.example"));

        await rig.RunAsync(0, "commit late.pool.example --force --ip 192.0.2.30");
        await rig.RunAsync(0, "release early.pool.example");
        Assert.Equal(("192.0.2.30", ""), (await rig.AnswerAsync("console.late"), await rig.AnswerAsync("console.early")));
        Assert.Equal(["late.pool.example", "open.pool.example", Domain], await rig.PowerDns.ZonesAsync());
    }

    [Fact]
    public async Task The_zones_of_its_open_reservations_go_to_their_holders_or_away()
    {
        await using var rig = await DelegatedAsync();
        var service = new OpenOvaService(rig);
        var token = await service.ReserveAsync("committed");
        await service.ReserveAsync("released");
        await service.ReserveAsync("expired");
        await rig.Database.QueryAsync("UPDATE pool_allocations SET expires_at = now() WHERE subdomain = 'expired'");

        await rig.Pools.Reservations.CommitAsync(Name("committed"), new Commitment(token, new(Address)), "test", default);
        await rig.Pools.Reservations.ReleaseAsync(Name("released"), new(), "test", default);
        await rig.SweepAsync();

        Assert.Equal(Address, await rig.AnswerAsync("api.committed"));
        Assert.Equal(["committed.pool.example", Domain], await rig.PowerDns.ZonesAsync());
        Assert.True(Assert.Single(await rig.Pools.Store.ListAsync(Domain, default)).IsPublished);
        Assert.Equal(3, (await rig.PowerDns.RecordsAsync()).Count);
    }

    [Fact]
    public async Task In_a_flat_layout_its_zones_are_left_alone_and_nobody_gets_a_name_that_they_hide()
    {
        await using var rig = await OnPowerDnsAsync();
        await new OpenOvaService(rig).AllocateAsync("acme");
        var api = await PoolApiClient.StartAsync(rig);
        await rig.SweepAsync();

        var row = await rig.FindAsync("acme");
        AssertProblem(row, DnsProblemKind.Conflict, "PDM_RECORD_LAYOUT=delegated");
        Assert.DoesNotContain("delet", row!.Problem!.Detail, StringComparison.OrdinalIgnoreCase);

        await rig.PowerDns.SetAsync(Acme, "NS", []);
        Assert.Contains("the zone acme", (await api.ReleaseAsync("acme"))["leftBehind"], StringComparison.Ordinal);
        Assert.Equal((409, "dns-conflict"), (await api.ReserveAsync("acme")).Error);
        Assert.Equal(Address, await rig.AnswerAsync("api.acme"));
    }

    [Theory]
    [InlineData("there before")]
    [InlineData("put in place of ours")]
    public async Task Another_persons_zone_is_neither_written_nor_deleted(string when)
    {
        await using var rig = await DelegatedAsync();
        var isReplacement = when == "put in place of ours";
        if (isReplacement)
        {
            await rig.AllocateAsync("acme");
            await rig.PowerDns.DeleteZoneAsync(Acme);
        }

        await rig.PowerDns.CreateZoneAsync(Acme);
        await rig.PowerDns.SetAsync($"www.{Acme}", "A", isReplacement ? [Theirs] : [], domain: Acme);
        var records = await rig.PowerDns.RecordsAsync(Acme);

        AssertProblem(await rig.AllocateAsync("acme", Moved), DnsProblemKind.Conflict, "the zone acme");
        Assert.Null(await rig.ReleaseAsync("acme"));

        Assert.Equal(records, await rig.PowerDns.RecordsAsync(Acme));
    }

    [Fact]
    public async Task The_zone_that_another_store_made_after_our_write_failed_is_not_ours()
    {
        await using var rig = await DelegatedAsync();
        await using var proxy = await PowerDnsProxy.StartAsync(rig.PowerDns);
        var database = await (await PostgresServer.SharedAsync()).CreateDatabaseAsync();
        var other = rig.AddReplica(("PDM_DATABASE_URL", database.Url), ("PDM_PDNS_BASE_URL", proxy.Url));
        proxy.FailOnce(call => call.IsWrite, new PowerDnsFault { Before = () => rig.AllocateAsync("acme"), Reply = (503, "") });
        await other.OwnedNames.TakeAsync(Name("acme"), new NameRequest("other", new(Moved)), default);

        await other.ConvergeAsync(Domain, isSweep: true, default);
        await other.OwnedNames.ReleaseAsync(Name("acme"), "other", default);
        await other.ConvergeAsync(Domain, isSweep: true, default);

        Assert.Equal($"{Address} validated", await rig.PowerDns.ValidateAsync(Acme));
    }

    [Fact]
    public async Task An_old_reservation_in_a_dump_does_not_take_the_next_holders_zone_with_it()
    {
        await using var rig = await DelegatedAsync();
        await new OpenOvaService(rig).ReserveAsync("acme");
        await rig.Database.QueryAsync("UPDATE pool_allocations SET expires_at = now()");
        var dump = await rig.Database.DumpAsync();
        await rig.SweepAsync();
        await rig.AllocateAsync("acme");

        await rig.Database.RestoreAsync(dump);
        await rig.AddReplica().ConvergeAsync(Domain, isSweep: true, default);

        Assert.Equal($"{Address} validated", await rig.PowerDns.ValidateAsync(Acme));
    }

    [Fact]
    public async Task A_zone_that_cannot_be_read_holds_up_its_own_name_alone()
    {
        await using var rig = await DelegatedAsync();
        await rig.AllocateAsync("acme");
        await rig.PowerDns.CreateZoneAsync("lab.pool.example");
        await rig.PowerDns.QueryAsync("""
            INSERT INTO records (domain_id, name, type, content, ttl)
            SELECT id, name, 'MX', 'malformed', 300 FROM domains WHERE name <> 'pool.example'
            """);
        await rig.TakeAsync("other");

        Assert.Null((await rig.SweepAsync()).Failure);

        Assert.Equal(Address, await rig.AnswerAsync("other"));
        AssertProblem(await rig.ReleaseAsync("acme"), DnsProblemKind.Refused, "pdnsutil check-zone acme.pool.example");
    }

    [Fact]
    public async Task A_zone_that_cannot_be_written_holds_up_its_own_name_alone()
    {
        await using var rig = await DelegatedAsync();
        await using var proxy = await PowerDnsProxy.StartAsync(rig.PowerDns);
        await rig.AllocateAsync("acme");
        proxy.Faults = call =>
            call.IsWrite && call.Path.Contains(Acme, StringComparison.Ordinal) ? new() { Reply = (500, "") } : null;
        await rig.TakeAsync("acme", Moved);
        await rig.TakeAsync("other");

        await rig.AddReplica(("PDM_PDNS_BASE_URL", proxy.Url)).ConvergeAsync(Domain, isSweep: false, default);

        Assert.Equal((Address, Address), (await rig.AnswerAsync("acme"), await rig.AnswerAsync("other")));
        AssertProblem(await rig.FindAsync("acme"), DnsProblemKind.Unavailable, "HTTP 500");
    }

    [Theory]
    [InlineData("NS")]
    [InlineData("DS")]
    [InlineData("wrong DS")]
    [InlineData("zone")]
    public async Task A_broken_chain_is_mended(string damage)
    {
        await using var rig = await DelegatedAsync();
        await rig.AllocateAsync("acme");
        await (damage switch
        {
            "zone" => rig.PowerDns.DeleteZoneAsync(Acme),
            "wrong DS" => rig.PowerDns.SetAsync(Acme, "DS", [$"1 13 2 {new string('a', 64)}"]),
            _ => rig.PowerDns.SetAsync(Acme, damage, []),
        });

        Assert.True((await rig.SweepAsync()).HasWritten);

        Assert.Equal($"{Address} validated", await rig.PowerDns.ValidateAsync($"api.{Acme}"));
        Assert.Equal(3, (await rig.PowerDns.RecordsAsync()).Count(record => record.StartsWith(Acme, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_zone_that_was_taken_over_is_not_called_published_while_its_DS_is_wrong()
    {
        await using var rig = await DelegatedAsync();
        await new OpenOvaService(rig).AllocateAsync("acme");
        await rig.PowerDns.SetAsync(Acme, "DS", [$"1 13 2 {new string('a', 64)}"]);

        await rig.SweepAsync();
        Assert.Equal("bogus", await rig.PowerDns.ValidateAsync(Acme));
        AssertProblem(await rig.FindAsync("acme"), DnsProblemKind.Conflict, "No DS record of acme fits");

        await rig.PowerDns.SetAsync(Acme, "DS", [$"{(await rig.PowerDns.KeyAsync(Acme))["ds"]![1]}"]);
        await rig.SweepAsync();
        Assert.Equal($"{Address} validated", await rig.PowerDns.ValidateAsync(Acme));
        Assert.True((await rig.FindAsync("acme"))!.IsPublished);
    }

    [Fact]
    public async Task A_flat_name_moves_into_a_zone_unless_that_hides_records_and_never_moves_back_by_itself()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.PowerDns.SignAsync();
        await rig.AllocateAsync("acme");
        await rig.AllocateAsync("mailer");
        await rig.PowerDns.SetAsync("mailer.pool.example", "MX", ["10 mx.pool.example."]);

        var report = await ZoneSync.SyncAsync(rig.AddReplica(Delegated), Domain, vouchedBy: null, default);

        Assert.Empty(report.Problems);
        Assert.Contains(
            report.Notes, note => note.Detail.StartsWith("It stays in the sovereign layout", StringComparison.Ordinal));
        Assert.Equal([Acme, Domain], await rig.PowerDns.ZonesAsync());
        Assert.Equal($"{Address} validated", await rig.PowerDns.ValidateAsync(Acme));
        Assert.DoesNotContain(await rig.PowerDns.RecordsAsync(), record => record.Contains($".{Acme}", StringComparison.Ordinal));

        Assert.False((await rig.SweepAsync()).HasWritten);
        await rig.AllocateAsync("acme", Moved);
        Assert.Equal($"{Moved} validated", await rig.PowerDns.ValidateAsync(Acme));
    }

    [Fact]
    public async Task A_server_that_cannot_sign_publishes_nothing_and_says_why()
    {
        await using var rig = await OnDynadotAsync();
        await using var powerDns = await PowerDnsServer.StartAsync(canSign: false);
        var pools = rig.AddReplica([.. powerDns.Variables.Select(variable => (variable.Key, variable.Value)), .. Delegated]);
        await pools.OwnedNames.TakeAsync(Name("acme"), new NameRequest("owner", new(Address)), default);

        await pools.ConvergeAsync(Domain, isSweep: true, default);

        AssertProblem(await rig.FindAsync("acme"), DnsProblemKind.Refused, "secure");
        Assert.Equal([Domain], await powerDns.ZonesAsync());
    }

    [Fact]
    [NeedsPrograms]
    public async Task The_canary_flies_and_an_unsigned_pool_is_named()
    {
        await using var rig = await OnPowerDnsAsync(Delegated);

        Assert.Contains("pdnsutil secure-zone pool.example", (await rig.RunAsync(0, "doctor --canary")).Output);

        Assert.Equal([Domain], await rig.PowerDns.ZonesAsync());
    }
}
