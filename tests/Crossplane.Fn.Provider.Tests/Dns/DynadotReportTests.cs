using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Dns;

/// <summary>
/// What has gone wrong for other people who automate Dynadot, on both APIs and under every switch of the simulator.
/// </summary>
public sealed class DynadotReportTests
{
    private const string BadKey = """{"Response":{"ResponseCode":"-1","Error":"invalid key"}}""";

    public static MatrixTheoryData<string, string> Settings => new(["rest", "legacy"], DynadotSwitches.EachSetting.Keys);

    // A database for each report would take minutes, so they take turns in one.
    [Theory]
    [MemberData(nameof(Settings))]
    public async Task No_reported_accident_happens(string api, string setting)
    {
        await using var rig = await OnDynadotAsync(api);
        Func<Scene, Task>[] reports =
        [
            Forwards_mail_priorities_quoting_and_the_TTL_survive,
            The_last_release_invents_no_record,
            A_stale_read_loses_and_doubles_nothing,
            A_zone_without_an_apex_is_never_replaced,
            Maintenance_keeps_the_name_until_it_is_over,
            A_read_that_is_no_zone_leads_to_no_write,
            A_dropped_row_is_not_success,
            A_read_that_may_be_cut_short_is_never_written_back,
            What_does_not_fit_is_refused_before_any_write,
            Only_a_real_success_counts,
            The_allow_list_is_named_and_the_key_is_not,
            A_new_address_replaces_the_old,
            Doubled_records_are_thinned_out,
        ];
        foreach (var report in reports)
        {
            rig.Dynadot.Switches = DynadotSwitches.EachSetting[setting];
            rig.Dynadot.Faults = _ => null;
            rig.Dynadot.AddZone(Domain);
            await using (var connection = await rig.Pools.Database.OpenAsync(default))
            {
                const string Empty =
                    "WITH a AS (DELETE FROM pool_allocations), b AS (DELETE FROM pool_occupants) DELETE FROM pool_zones";
                await connection.ExecuteAsync(Empty, [], default);
            }

            await report(new Scene(rig, api == "legacy"));
        }
    }

    private static async Task Forwards_mail_priorities_quoting_and_the_TTL_survive(Scene scene)
    {
        var start = scene.StartWith(zone => zone.With(
            new("go", "forward", "https://shop.example", "1"),
            new("", "mx", "backup.pool.example", "0"),
            new("mail", "mx", "mx.pool.example", "20"),
            new("", "txt", "\"v=spf1 -all\""),
            new("dkim._domainkey", "txt", "k=a+b/c==; x&y %41 é"),
            new("_sip._tcp", "srv", "10 5 5060 sip.pool.example"),
            new("shop", "stealth", "https://shop.example/?a=1&b=2", "Our shop")));
        await scene.AllocateAsync("acme");
        Assert.Null(await scene.Rig.ReleaseAsync("acme"));
        scene.Rig.AssertZoneIs(start);
    }

    private static async Task The_last_release_invents_no_record(Scene scene)
    {
        await scene.AllocateAsync("acme");
        scene.StartWith(zone => zone.Without(record => !record.Host.EndsWith(".acme", StringComparison.Ordinal)));
        Assert.Null(await scene.Rig.ReleaseAsync("acme"));
        scene.Rig.AssertZoneIs(new SimulatedZone([], []));
    }

    private static async Task A_stale_read_loses_and_doubles_nothing(Scene scene)
    {
        var start = scene.Dynadot.Zone();
        for (var stale = 0; stale < 4; stale++)
        {
            var reads = 0;
            scene.Dynadot.FailOnce(call => !call.IsWrite && reads++ == stale, DynadotFault.StaleRead);
            await scene.AllocateAsync($"one{stale}");
            await scene.AllocateAsync($"two{stale}");
        }

        Assert.Equal(start.Subdomains.Count + (scene.CanPublish ? 4 * 12 : 0), scene.Dynadot.Zone().Subdomains.Count);
    }

    private static async Task A_zone_without_an_apex_is_never_replaced(Scene scene)
    {
        var start = scene.StartWith(zone => zone with { Apex = [] });
        if (!scene.Dynadot.Switches.RequireApexRecord)
        {
            await scene.AllocateAsync("acme");
            return;
        }

        AssertProblem(await scene.Rig.AllocateAsync("acme"), DnsProblemKind.Refused, "apex");
        Assert.All(scene.Writes, write => Assert.Equal(CallKind.Append, write.Kind));
        scene.Rig.AssertZoneIs(start);
    }

    private static async Task Maintenance_keeps_the_name_until_it_is_over(Scene scene)
    {
        var start = scene.Dynadot.Zone();
        await scene.AllocateAsync("acme");
        scene.StartWith(zone => zone);
        scene.Dynadot.Faults = _ => DynadotFault.Maintenance;
        AssertProblem(await scene.Rig.ReleaseAsync("acme"), DnsProblemKind.Unavailable, "main server");
        Assert.Empty(scene.Writes);

        scene.Dynadot.Faults = _ => null;
        await scene.Rig.SweepAsync();
        Assert.Null(await scene.Rig.FindAsync("acme"));
        scene.Rig.AssertZoneIs(start);
    }

    private static async Task A_read_that_is_no_zone_leads_to_no_write(Scene scene)
    {
        await scene.AllocateAsync("acme");
        var start = scene.StartWith(zone => zone);
        await scene.Rig.TakeAsync("other");
        scene.Dynadot.Faults = _ =>
            new DynadotFault { Body = scene.IsLegacy ? BadKey : """{"code":401,"message":"Unauthorized"}""" };
        AssertProblem(await scene.Rig.ReleaseAsync("acme"), DnsProblemKind.Refused, "DYNADOT_API_KEY");

        var renamed = scene.IsLegacy
            ? """{"GetDnsResponse":{"ResponseCode":0,"Status":"success","Dns":{"NameServerSettings":{"Type":"Dynadot DNS"}}}}"""
            : """{"code":200,"message":"Success","data":{"name_server_settings":{"glue_type":"DNS"}}}""";
        scene.Dynadot.Faults = _ => new DynadotFault { Body = renamed };
        await scene.Rig.SweepAsync();
        AssertProblem(await scene.Rig.FindAsync("acme"), DnsProblemKind.Unreadable, "documented form");

        scene.Dynadot.Faults = _ => null;
        foreach (var mode in new[] { ZoneMode.Parking, ZoneMode.NameServers, ZoneMode.Forwarding })
        {
            scene.Dynadot.AddZone(Domain, start with { Mode = mode });
            await scene.Rig.SweepAsync();
            AssertProblem(await scene.Rig.FindAsync("other"), DnsProblemKind.WrongMode, "Choose Dynadot DNS");
        }

        Assert.Empty(scene.Writes);
    }

    private static async Task A_dropped_row_is_not_success(Scene scene)
    {
        var start = scene.Dynadot.Zone();
        scene.Dynadot.Faults = call => call.Kind == CallKind.Append ? DynadotFault.DroppedRow : null;
        var row = await scene.Rig.AllocateAsync("acme");
        Assert.False(row.IsPublished);
        Assert.Contains(".acme", row.Problem!.Detail, StringComparison.Ordinal);
        scene.Rig.AssertZoneIs(start);

        scene.Dynadot.FailOnce(call => call.IsWrite, DynadotFault.DroppedRow);
        await scene.Rig.SweepAsync();
        await scene.AssertSettledAsync("acme", start, Address);
    }

    private static async Task A_read_that_may_be_cut_short_is_never_written_back(Scene scene)
    {
        await scene.AllocateAsync("acme");
        var start = scene.StartWith(zone => zone.With(Filler(101 - zone.Subdomains.Count)));
        var left = await scene.Rig.ReleaseAsync("acme");
        Assert.DoesNotContain(scene.Writes, write => write.Kind == CallKind.Replace);
        if (scene.IsLegacy || !scene.CanPublish)
        {
            Assert.Contains("Delete a record", left!.Problem!.Detail, StringComparison.Ordinal);
            scene.Rig.AssertZoneIs(start);
        }
        else
        {
            Assert.Null(left);
            scene.Rig.AssertZoneIs(start.Without(start.Under("acme").Contains));
        }
    }

    private static async Task What_does_not_fit_is_refused_before_any_write(Scene scene)
    {
        scene.StartWith(zone => zone.With(Filler(94)));
        AssertProblem(await scene.Rig.AllocateAsync("acme"), DnsProblemKind.ZoneFull, "95 are not the pool's");
        Assert.Equal(RefusalReason.ZoneFull, (await scene.Rig.TakeAsync("other")).Refusal?.Reason);
        Assert.Empty(scene.Writes);
    }

    private static async Task Only_a_real_success_counts(Scene scene)
    {
        var start = scene.Dynadot.Zone();
        await scene.Rig.TakeAsync("acme");
        var success = scene.IsLegacy ? """{"SetDnsResponse":{"ResponseCode":0,"Status":"success"}}""" : """{"code":200}""";
        (string Body, DnsProblemKind Kind)[] replies =
        [
            ("{}", DnsProblemKind.Unreadable),
            (BadKey, scene.IsLegacy ? DnsProblemKind.Refused : DnsProblemKind.Unreadable),
            (success, DnsProblemKind.NotStored),
        ];
        foreach (var (body, kind) in replies)
        {
            scene.Dynadot.Faults = call => call.IsWrite ? new DynadotFault { Body = body } : null;
            await scene.Rig.SweepAsync();
            AssertProblem(await scene.Rig.FindAsync("acme"), kind, "Dynadot");
        }

        scene.Rig.AssertZoneIs(start);
    }

    private static async Task The_allow_list_is_named_and_the_key_is_not(Scene scene)
    {
        var text =
            $"{DynadotSimulator.Key} ({Uri.EscapeDataString(DynadotSimulator.Key)}) is not allowed from the current IP address";
        scene.Dynadot.Faults = _ => new DynadotFault { Body = $$$"""{"code":403,"error":{"description":"{{{text}}}"}}""" };
        var row = await scene.Rig.AllocateAsync("acme");
        AssertProblem(row, DnsProblemKind.Refused, "allow-list");
        Assert.DoesNotContain("simulated", row.Problem!.Detail, StringComparison.Ordinal);
    }

    private static async Task A_new_address_replaces_the_old(Scene scene)
    {
        var start = scene.Dynadot.Zone();
        await scene.AllocateAsync("acme");
        scene.Dynadot.FailOnce(call => call.IsWrite, DynadotFault.LostReply);
        await scene.Rig.AllocateAsync("acme", "192.0.2.20");
        await scene.AssertSettledAsync("acme", start, "192.0.2.20");
    }

    private static async Task Doubled_records_are_thinned_out(Scene scene)
    {
        var start = scene.Dynadot.Zone();
        await scene.AllocateAsync("acme");
        scene.StartWith(zone => zone.With([.. zone.Under("acme"), .. zone.Under("acme").Take(2)]));
        await scene.Rig.SweepAsync();
        await scene.AssertSettledAsync("acme", start, Address);
    }

    private sealed class Scene(PoolRig rig, bool isLegacy)
    {
        private int earlierCalls = rig.Dynadot.Calls.Count;

        public PoolRig Rig => rig;

        public bool IsLegacy => isLegacy;

        public DynadotSimulator Dynadot => rig.Dynadot;

        public bool CanPublish => !Dynadot.Switches.WildcardIsInvalid;

        /// <summary>The writes since <see cref="StartWith"/>.</summary>
        public IEnumerable<DynadotCall> Writes => Dynadot.Calls.Skip(earlierCalls).Where(call => call.IsWrite);

        public SimulatedZone StartWith(Func<SimulatedZone, SimulatedZone> edit)
        {
            Dynadot.AddZone(Domain, edit(Dynadot.Zone()));
            earlierCalls = Dynadot.Calls.Count;
            return Dynadot.Zone();
        }

        public async Task AllocateAsync(string subdomain)
        {
            var before = Dynadot.Zone();
            await rig.AllocateAsync(subdomain);
            await AssertSettledAsync(subdomain, before, Address);
        }

        /// <summary>The name is published, or where that is impossible it says why and the zone is unharmed.</summary>
        public async Task AssertSettledAsync(string subdomain, SimulatedZone others, string address)
        {
            var row = (await rig.FindAsync(subdomain))!;
            Assert.True(row.IsPublished == CanPublish, $"{row}");
            Assert.True(CanPublish || row.Problem!.Detail.Contains($"*.{subdomain}", StringComparison.Ordinal), $"{row}");
            rig.AssertZoneIs(CanPublish ? others.With(SixRecords(subdomain, address)) : others);
        }
    }
}
