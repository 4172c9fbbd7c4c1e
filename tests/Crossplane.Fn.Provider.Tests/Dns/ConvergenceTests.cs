using System.Diagnostics.Metrics;
using Crossplane.Fn.Allocator.Dns.Dynadot;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Dns;

public sealed class ConvergenceTests
{
    public static TheoryData<string> Apis => DynadotApis;

    [Theory]
    [InlineData("", "", "I0C78NQ1oeD5BjSqdm6EPDVd0j6ROdBhKSWIqGDr7Do=")]
    [InlineData(
        "00000000-0000-4000-8000-000000000001",
        """{"dns_sub_list":[{"sub_host":"api.acme","record_type":"a","record_value1":"192.0.2.7"}]}""",
        "kOVSiAEKz8IyAJ10FZT26+N+9qlnEW/ltoWUbZlSsfo=")]
    public void Signatures_match_known_vectors(string id, string body, string signature) =>
        Assert.Equal(
            signature, DynadotRest.Sign("demo-key", "demo-secret", "/restful/v2/domains/pool.example/records", id, body));

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task A_lone_allocation_takes_three_calls_and_a_sweep_at_rest_one_read(string api)
    {
        await using var rig = await OnDynadotAsync(api);
        Assert.True((await rig.AllocateAsync("acme")).IsPublished);
        var version = await rig.Database.QueryAsync("SELECT xmin, xmax FROM pool_allocations");

        await rig.TakeAsync("acme");
        await rig.PassAsync();
        await rig.SweepAsync();

        Assert.Equal([CallKind.Read, CallKind.Append, CallKind.Read, CallKind.Read], rig.Dynadot.Calls.Select(call => call.Kind));
        Assert.Equal(version, await rig.Database.QueryAsync("SELECT xmin, xmax FROM pool_allocations"));
    }

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task A_lost_reply_is_read_back_and_not_sent_again(string api)
    {
        await using var rig = await OnDynadotAsync(api);
        rig.Dynadot.FailOnce(call => call.IsWrite, DynadotFault.LostReply);
        Assert.True((await rig.AllocateAsync("acme")).IsPublished);
        Assert.Single(rig.Dynadot.Calls, call => call.IsWrite);
    }

    [Theory]
    [InlineData("api.acme", "a", Address)]
    [InlineData("API.Acme", "txt", "mine")]
    [InlineData("*.acme", "cname", "elsewhere.example")]
    [InlineData("acme", "ns", "ns1.dns.example")]
    public async Task Another_persons_record_is_a_conflict_and_outlives_the_name(string host, string type, string value)
    {
        await using var rig = await OnDynadotAsync();
        rig.Dynadot.Edit(zone => zone.With(new SimulatedRecord(host, type, value)));
        AssertProblem(await rig.AllocateAsync("acme"), DnsProblemKind.Conflict, host);
        Assert.Null(await rig.ReleaseAsync("acme"));
        Assert.DoesNotContain(rig.Dynadot.Calls, call => call.IsWrite);
    }

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task Records_added_beside_ours_stay_when_the_name_goes(string api)
    {
        await using var rig = await OnDynadotAsync(api);
        SimulatedRecord[] added =
            [new("acme", "a", Address), new("api.acme", "txt", "hello"), new("_acme-challenge.acme", "txt", "x")];
        await rig.AllocateAsync("acme");
        rig.Dynadot.Edit(zone => zone.With(added));
        await rig.SweepAsync();
        Assert.True((await rig.FindAsync("acme"))!.IsPublished);

        Assert.Null(await rig.ReleaseAsync("acme"));
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(added));
    }

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task A_deleted_record_comes_back_but_a_repointed_one_is_only_reported(string api)
    {
        await using var rig = await OnDynadotAsync(api);
        await rig.AllocateAsync("acme");
        var whole = rig.Dynadot.Zone();
        rig.Dynadot.Edit(zone => zone.Without(record => record.Host == "api.acme"));
        await rig.SweepAsync();
        rig.AssertZoneIs(whole);

        var repointed =
            whole.Without(record => record.Host == "api.acme").With(new SimulatedRecord("api.acme", "a", "203.0.113.9"));
        rig.Dynadot.Edit(_ => repointed);
        await rig.SweepAsync();
        AssertProblem(await rig.FindAsync("acme"), DnsProblemKind.Conflict, "api.acme");
        rig.AssertZoneIs(repointed);
    }

    [Theory]
    [MemberData(nameof(Apis))]
    public async Task A_name_answers_throughout_a_move(string api)
    {
        await using var rig = await OnDynadotAsync(api);
        await rig.AllocateAsync("acme");
        var fewest = int.MaxValue;
        rig.Dynadot.Written += (_, zone) => fewest = Math.Min(fewest, zone.Under("acme").Count);
        Assert.True((await rig.AllocateAsync("acme", "192.0.2.20")).IsPublished);
        Assert.Equal(6, fewest);
    }

    [Theory]
    [InlineData("rest", "sovereign", 16)]
    [InlineData("legacy", "sovereign", 16)]
    [InlineData("rest", "compact", 50)]
    [InlineData("legacy", "compact", 49)]
    public async Task A_full_zone_refuses_one_more_but_its_names_can_move_and_go(string api, string layout, int capacity)
    {
        await using var rig = await OnDynadotAsync(api, ("PDM_RECORD_LAYOUT", layout));
        rig.Dynadot.Edit(zone => zone with { Subdomains = [] });
        var outcomes = await Task.WhenAll(Enumerable.Range(0, 60).Select(i => rig.TakeAsync($"n{i}")));
        var taken = outcomes.Select(outcome => outcome.Allocation?.Name.Subdomain).OfType<string>().ToList();
        Assert.Equal(capacity, taken.Count);
        Assert.Contains($"so {capacity} names fit", outcomes.First(outcome => outcome.Refusal is not null).Refusal!.Detail);

        await rig.PassAsync();
        Assert.All(await rig.Pools.Store.ListAsync(Domain, default), row => Assert.True(row.IsPublished));
        Assert.True((await rig.AllocateAsync(taken[0], "192.0.2.20")).IsPublished);
        Assert.All(rig.Dynadot.Zone().Under(taken[0]), record => Assert.Equal("192.0.2.20", record.Value));
        Assert.Null(await rig.ReleaseAsync(taken[0]));
        Assert.True((await rig.AllocateAsync("late")).IsPublished);
    }

    [Fact]
    public async Task A_stale_read_neither_frees_a_name_nor_is_written_back()
    {
        await using var rig = await OnDynadotAsync("legacy");
        var recent = new SimulatedRecord("recent", "txt", "added a moment ago");
        await rig.AllocateAsync("one");
        rig.Dynadot.FailOnce(_ => true, DynadotFault.StaleRead);
        Assert.Null(await rig.ReleaseAsync("one"));

        await rig.AllocateAsync("two");
        rig.Dynadot.Edit(zone => zone.With(recent));
        rig.Dynadot.FailOnce(_ => true, DynadotFault.StaleRead);
        Assert.Null(await rig.ReleaseAsync("two"));
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(recent));
    }

    [Fact]
    public async Task A_stale_read_of_a_freed_name_takes_no_room()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        await rig.ReleaseAsync("acme");
        rig.Dynadot.FailOnce(_ => true, DynadotFault.StaleRead);
        await rig.SweepAsync();
        Assert.Equal(16, await rig.Pools.Store.RoomAsync(Domain, default));

        rig.Dynadot.Edit(zone => zone.With(Filler(6)));
        await rig.SweepAsync();
        Assert.Equal(15, await rig.Pools.Store.RoomAsync(Domain, default));
    }

    [Fact]
    public async Task The_legacy_API_does_not_rewrite_a_zone_that_it_cannot_spell_and_goes_on_appending()
    {
        await using var rig = await OnDynadotAsync("legacy");
        await rig.AllocateAsync("acme");
        rig.Dynadot.Edit(zone => zone.With(new SimulatedRecord("", "caa", "0 issue \"ca.example\"")));
        await rig.TakeAsync("other");
        AssertProblem(await rig.ReleaseAsync("acme"), DnsProblemKind.Refused, "DYNADOT_API=rest");
        Assert.True((await rig.FindAsync("other"))!.IsPublished);
        Assert.DoesNotContain(rig.Dynadot.Calls, call => call.Kind == CallKind.Replace);
    }

    [Fact]
    public async Task Long_legacy_appends_are_split_and_a_rewrite_that_is_too_long_harms_nothing()
    {
        await using var rig = await OnDynadotAsync("legacy");
        rig.Dynadot.Switches = new() { RefuseLongUrls = true };
        var names = Enumerable.Range(0, 16).Select(i => $"{new string('a', 50)}{i}").ToList();
        await Task.WhenAll(names.Select(name => rig.TakeAsync(name)));
        await rig.PassAsync();
        AssertProblem(await rig.ReleaseAsync(names[0]), DnsProblemKind.Refused, "too large for a URL");
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(names.SelectMany(name => SixRecords(name))));
    }

    [Theory]
    [InlineData(
        "legacy", """{"GetDnsResponse":{"ResponseCode":0,"GetDns":{"NameServerSettings":{"Type":"Dynadot DNS","Subs":[{}]}}}}""")]
    [InlineData("legacy", """{"GetDnsResponse":{"GetDns":{"NameServerSettings":{"Type":"Dynadot DNS","TTL":"300"}}}}""")]
    [InlineData("legacy", """{"GetDnsResponse":{"ResponseCode":0,"GetDns":{"NameServerSettings":{"Type":"Dynadot DNS","Sub""")]
    [InlineData("rest", """{"code":200,"data":{"glue_info":{"glue_type":"DNS","ttl":"300","sub_list":[{}]}}}""")]
    [InlineData("rest", """{"code":200,"data":{"glue_info":{"glue_type":"DNS","ttl":"300","dns_sub_list":[null]}}}""")]
    [InlineData(
        "rest",
        """{"code":200,"data":{"glue_info":{"glue_type":"DNS","dns_main_list":[{"record_type":"a","record_value1":"x"}]}}}""")]
    [InlineData("rest", "<html></html>")]
    [InlineData("rest", "null")]
    public async Task A_reply_that_is_not_fully_understood_is_not_an_empty_zone(string api, string body)
    {
        await using var rig = await OnDynadotAsync(api);
        rig.Dynadot.Faults = _ => new DynadotFault { Body = body };
        AssertProblem(await rig.AllocateAsync("acme"), DnsProblemKind.Unreadable, "documented form");
        Assert.DoesNotContain(rig.Dynadot.Calls, call => call.IsWrite);
    }

    [Theory]
    [InlineData("owner@mail.example", null)]
    [InlineData(null, "mx.mail.example")]
    public async Task Mail_settings_beside_the_records_stop_no_name_and_survive_it(string? forward, string? exchange)
    {
        await using var rig = await OnDynadotAsync();
        rig.Dynadot.Edit(zone => zone with { ForwardsMailTo = forward, MailExchange = exchange });
        var start = rig.Dynadot.Zone();
        Assert.True((await rig.AllocateAsync("acme")).IsPublished);
        Assert.Null(await rig.ReleaseAsync("acme"));
        rig.AssertZoneIs(start);
    }

    [Fact]
    public async Task An_unknown_list_is_named_unless_it_is_empty()
    {
        await using var rig = await OnDynadotAsync();
        var body = """{"code":200,"data":{"glue_info":{"glue_type":"DNS","ttl":"300","ads":{},"tags":[],"rows":[{}]}}}""";
        rig.Dynadot.Faults = _ => new DynadotFault { Body = body };
        Assert.Contains("\"rows\"", (await rig.SweepAsync()).Failure!.Detail, StringComparison.Ordinal);

        body = body.Replace("[{}]", "[]");
        Assert.Null((await rig.SweepAsync()).Failure);
    }

    [Fact]
    public async Task A_rate_limit_reply_keeps_every_replica_away_for_a_minute()
    {
        await using var rig = await OnDynadotAsync();
        rig.Dynadot.Faults = _ => new DynadotFault { Error = (429, "Too many requests, try again after 60 seconds") };
        var start = await rig.Database.QueryAsync("SELECT now()");
        AssertProblem(await rig.AllocateAsync("acme"), DnsProblemKind.Unavailable, "DYNADOT_REQUESTS_PER_MINUTE");
        Assert.Single(rig.Dynadot.Calls);
        Assert.Equal("t", await rig.Database.QueryAsync($"SELECT busy_until - '{start}' >= '60 s' FROM pool_dns_accounts"));
    }

    [Fact]
    public async Task A_pool_that_is_not_configured_is_never_touched()
    {
        await using var rig = await OnDynadotAsync();
        rig.Dynadot.AddZone("other.example");
        var other = new PoolName("other.example", "acme");
        await rig.AddReplica(("DYNADOT_MANAGED_DOMAINS", other.Pool)).OwnedNames.TakeAsync(
            other, new NameRequest("owner", new(Address)), default);

        await rig.SweepAsync();
        Assert.Equal(
            RefusalReason.UnsupportedPool, (await rig.Pools.OwnedNames.ReleaseAsync(other, "owner", default)).Refusal?.Reason);
        Assert.All(rig.Dynadot.Calls, call => Assert.Equal(Domain, call.Domain));
    }

    [Fact]
    public async Task Metrics_show_room_pending_age_and_calls()
    {
        const string Metered = "metered.example";
        await using var rig = await OnDynadotAsync("rest", ("DYNADOT_MANAGED_DOMAINS", Metered));
        rig.Dynadot.AddZone(Metered);
        var seen = new Dictionary<string, double>();
        void Note(Instrument instrument, double value, KeyValuePair<string, object?>[] tags)
        {
            if (tags.Any(tag => Equals(tag.Value, Metered)))
            {
                var key = string.Join(' ', [instrument.Name, .. tags.Select(tag => tag.Value).Skip(2)]);
                seen[key] = seen.GetValueOrDefault(key) + value;
            }
        }

        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "Crossplane.Fn.Provider")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>((instrument, value, tags, _) => Note(instrument, value, [.. tags]));
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, [.. tags]));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, [.. tags]));
        listener.Start();

        rig.Dynadot.Faults = call => call.IsWrite ? new DynadotFault { Error = (400, "no") } : null;
        await rig.Pools.OwnedNames.TakeAsync(new PoolName(Metered, "acme"), new NameRequest("owner", new(Address)), default);
        await rig.Pools.ConvergeAsync(Metered, isSweep: true, default);
        listener.RecordObservableInstruments();

        Assert.Equal(15, seen["pool.zone.room"]);
        Assert.True(seen["pool.dns.oldest_pending"] > 0);
        Assert.Equal(1, seen["pool.dns.calls write Refused"]);
        Assert.Equal(rig.Dynadot.Calls.Count - 1, seen["pool.dns.calls read Success"]);
    }
}
