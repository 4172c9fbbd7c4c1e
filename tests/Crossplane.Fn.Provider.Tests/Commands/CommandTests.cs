using System.Globalization;
using System.Text.Json.Nodes;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Commands;

/// <summary>The built program, as an operator runs it.</summary>
[NeedsPrograms]
public sealed class CommandTests
{
    [Fact]
    public async Task A_name_goes_through_its_life_and_PowerDNS_answers_for_it()
    {
        await using var rig = await OnPowerDnsAsync();
        Assert.Equal("acme.pool.example is free.\n", (await rig.RunAsync(0, "check acme.pool.example")).Output);
        var token = (await rig.JsonAsync(0, "reserve Acme.pool.example"))["reservationToken"];
        await rig.RunAsync(1, "check acme.pool.example");
        await rig.RunAsync(0, $"commit acme.pool.example --token {token} --ip {Address}");
        Assert.Equal([Address], await rig.PowerDns.ResolveAsync("console.acme.pool.example"));
        Assert.Matches(
            @"acme\.pool\.example +active +192\.0\.2\.10 +published +operator", (await rig.RunAsync(0, "list")).Output);
        await rig.RunAsync(0, "doctor --canary");

        await rig.RunAsync(0, "release acme.pool.example");
        Assert.Empty(await rig.PowerDns.ResolveAsync("console.acme.pool.example"));
        Assert.Empty((await rig.JsonAsync(0, "list")).AsArray());
    }

    [Fact]
    public async Task Plan_and_sync_move_a_pool_to_another_layout_and_host()
    {
        await using var rig = await OnDynadotAsync();
        await using var powerDns = await PowerDnsServer.StartAsync();
        (rig.Variables["PDM_PDNS_BASE_URL"], rig.Variables["PDM_PDNS_API_KEY"]) = (powerDns.Url, PowerDnsServer.Key);
        await rig.AllocateAsync("acme");
        var before = rig.Dynadot.Zone();

        var plan = await rig.JsonAsync(0, "plan --layout compact");
        Assert.Equal(
            ["add", "remove", "remove", "remove", "remove", "remove"],
            plan[0]!["changes"]!.AsArray().Select(change => $"{change!["action"]}"));
        rig.AssertZoneIs(before);
        Assert.Equal(plan.ToJsonString(), (await rig.JsonAsync(0, "sync --layout compact")).ToJsonString());
        var compact = SimulatedZone.InUse(Domain).With(new("acme", "a", Address), new("*.acme", "a", Address));
        rig.AssertZoneIs(compact);

        await rig.RunAsync(0, "sync pool.example --layout compact --host powerdns");
        Assert.Equal([Address], await powerDns.ResolveAsync("acme.pool.example"));
        rig.AssertZoneIs(compact);
    }

    [Theory]
    [InlineData("rest")]
    [InlineData("legacy")]
    public async Task A_rewrite_that_loses_a_record_is_reported_and_restore_puts_it_back(string restoringApi)
    {
        await using var rig = await OnDynadotAsync("legacy");
        await rig.AllocateAsync("acme");
        rig.Dynadot.Edit(zone => zone.With(Filler(1)));
        rig.Dynadot.FailOnce(call => call.Kind == CallKind.Replace, DynadotFault.DroppedRow);
        await rig.Pools.Reservations.ReleaseAsync(Name("acme"), new() { EvenIfClaimed = true }, "test", default);
        var harm = (await rig.PassAsync()).Failure!.Detail;
        Assert.Contains(
            "filler0 A 198.51.100.1. To put it back, run 'provider-dynadot pool restore pool.example --snapshot 1'", harm);

        await rig.AllocateAsync("later");
        rig.Variables["DYNADOT_API"] = restoringApi;
        Assert.Equal(10, (await rig.JsonAsync(0, "restore pool.example"))[0]!["records"]!.AsArray().Count);
        Assert.Contains("1 to add, 0 to remove", (await rig.RunAsync(0, "restore pool.example --snapshot 1 --dry-run")).Output);
        await rig.RunAsync(0, "restore pool.example --snapshot 1");
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With([.. Filler(1), .. SixRecords("later")]));
        await rig.RunAsync(0, "release later.pool.example --force");
    }

    [Fact]
    public async Task A_command_that_loses_a_record_fails_and_so_does_doctor_until_that_is_dismissed()
    {
        await using var rig = await OnDynadotAsync("legacy");
        await rig.AllocateAsync("acme");
        rig.Dynadot.Edit(zone => zone.With(Filler(1)));
        rig.Dynadot.FailOnce(call => call.Kind == CallKind.Replace, DynadotFault.DroppedRow);
        Assert.Contains("missing: filler0", (await rig.RunAsync(1, "release acme.pool.example --force")).Error);
        Assert.Contains("missing: filler0", (await rig.RunAsync(1, "doctor")).Output);

        await rig.RunAsync(2, "restore pool.example --dismiss");
        await rig.RunAsync(0, "restore pool.example --snapshot 1 --dismiss");
        await rig.RunAsync(0, "doctor");
        rig.AssertZoneIs(SimulatedZone.InUse(Domain));
    }

    [Theory]
    [InlineData("doctor")]
    [InlineData("sync")]
    public async Task A_rewrite_that_was_never_read_back_is_compared_later(string command)
    {
        await using var rig = await OnDynadotAsync("legacy");
        await rig.AllocateAsync("acme");
        rig.Dynadot.Edit(zone => zone.With(Filler(1)));
        rig.Dynadot.Faults = call => call.Kind == CallKind.Replace ? DynadotFault.DroppedRow
            : rig.Dynadot.Calls.Any(earlier => earlier.Kind == CallKind.Replace) ? DynadotFault.Maintenance
            : null;
        Assert.NotNull(await rig.ReleaseAsync("acme"));

        rig.Dynadot.FailOnce(_ => true, DynadotFault.StaleRead);
        Assert.Contains("missing: filler0", (await rig.RunAsync(1, command)).Output);

        rig.Dynadot.Edit(zone => zone.With(Filler(1)));
        Assert.Null((await rig.SweepAsync()).Failure);
        rig.Dynadot.Edit(zone => zone.Without(Filler(1).Contains));
        Assert.Null((await rig.SweepAsync()).Failure);
    }

    [Fact]
    public async Task Restore_does_not_clear_email_forwarding()
    {
        await using var rig = await OnDynadotAsync("legacy");
        await rig.AllocateAsync("acme");
        await rig.ReleaseAsync("acme");
        rig.Dynadot.Edit(zone => zone.With(Filler(1)) with { ForwardsMailTo = "owner@mail.example" });
        var before = rig.Dynadot.Zone();
        rig.Variables["DYNADOT_API"] = "rest";
        Assert.Contains("email forwarding", (await rig.RunAsync(1, "restore pool.example --snapshot 1")).Error);
        rig.AssertZoneIs(before);
    }

    [Theory]
    [InlineData("rest", "defaults", 0, "stored twice")]
    [InlineData("legacy", "identical row ignored", 0, "is ignored")]
    [InlineData("rest", "wildcard dropped", 1, "did not store *.canary-")]
    public async Task The_canary_tells_how_the_account_behaves_and_leaves_nothing(
        string api, string setting, int status, string words)
    {
        await using var rig = await OnDynadotAsync(api);
        rig.Dynadot.Switches = DynadotSwitches.EachSetting[setting];
        Assert.Contains("Names that still fit: 16", (await rig.RunAsync(0, "doctor")).Output);
        Assert.DoesNotContain(rig.Dynadot.Calls, call => call.IsWrite);

        Assert.Contains(words, (await rig.RunAsync(status, "doctor --canary")).Output);
        Assert.Empty(await rig.Pools.Store.ListAsync(Domain, default));
        rig.AssertZoneIs(SimulatedZone.InUse(Domain));
    }

    [Fact]
    public async Task The_canary_finds_the_field_that_the_account_wants_and_every_process_then_uses_it()
    {
        await using var rig = await OnDynadotAsync();
        rig.Dynadot.Switches = new() { WantsSubList = true };
        var refused = (await rig.AllocateAsync("acme")).Problem!.Detail;
        Assert.Contains("pool doctor --canary", refused);
        Assert.DoesNotContain("apex", refused);
        await rig.ReleaseAsync("acme");

        Assert.Contains("takes records under the name sub_list", (await rig.RunAsync(0, "doctor --canary")).Output);

        Assert.True((await rig.AllocateAsync("acme")).IsPublished);
        Assert.Null(await rig.ReleaseAsync("acme"));
        rig.Dynadot.Switches = new();
        Assert.Contains("takes records under the name dns_sub_list", (await rig.RunAsync(0, "doctor --canary")).Output);
        rig.AssertZoneIs(SimulatedZone.InUse(Domain));
    }

    [Fact]
    public async Task A_pool_may_be_spelled_with_its_final_dot_and_a_release_may_name_its_token()
    {
        await using var rig = await OnDynadotAsync();
        var token = await rig.CommitAsync("acme");

        Assert.Contains("acme.pool.example", (await rig.RunAsync(0, "list Pool.example.")).Output);
        await rig.RunAsync(1, $"commit acme.pool.example --force --token {Guid.NewGuid()} --ip 192.0.2.66");
        await rig.RunAsync(1, $"release acme.pool.example. --token {Guid.NewGuid()}");
        await rig.RunAsync(0, $"release acme.pool.example. --token {token}");
    }

    [Fact]
    public async Task A_claims_name_is_released_only_by_force()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        Assert.Equal("held-by-claim", $"{(await rig.JsonAsync(1, "release acme.pool.example"))["error"]}");
        await rig.RunAsync(0, "release acme.pool.example --force");
        rig.AssertZoneIs(SimulatedZone.InUse(Domain));
    }

    [Fact]
    public async Task Mistakes_get_a_message_on_stderr_and_the_right_status()
    {
        await using var rig = await OnDynadotAsync();
        async Task ExpectAsync(int status, string arguments, string words)
        {
            var result = await rig.RunAsync(status, arguments);
            Assert.Equal("", result.Output);
            Assert.Contains(words, result.Error, StringComparison.Ordinal);
            Assert.DoesNotContain("Exception", result.Error, StringComparison.Ordinal);
        }

        await ExpectAsync(2, "check acme", "acme.pool.example");
        await ExpectAsync(2, "commit acme.pool.example --ip 192.0.2.1", "--token");
        await ExpectAsync(2, "plan other.example", "The pools are pool.example");
        await ExpectAsync(1, "release acme.pool.example", "Nobody holds");
        rig.Variables["PORT"] = new Uri(rig.Dynadot.Url).Port.ToString(CultureInfo.InvariantCulture);
        await ExpectAsync(2, "serve", "Cannot listen");
        rig.Variables["PDM_DATABASE_URL"] = rig.Database.Url.Replace("test-password", "wrong");
        await ExpectAsync(1, "list", "password authentication failed");
        rig.Variables["PDM_DATABASE_URL"] = "";
        await ExpectAsync(2, "list", "PDM_DATABASE_URL is not set");
    }

    [Fact]
    public async Task A_server_that_is_killed_mid_write_is_followed_by_one_that_finishes_and_logs_no_key()
    {
        await using var rig = await OnDynadotAsync(
            "legacy", ("PDM_DNS_TIMEOUT", "2s"), ("PDM_SWEEPER_INTERVAL", "100ms"), ("PDM_LOG_LEVEL", "debug"));
        rig.Variables["PORT"] = Loopback.FreePort().ToString(CultureInfo.InvariantCulture);
        var killed = new TaskCompletionSource();
        rig.Dynadot.FailOnce(call => call.IsWrite, new DynadotFault { Before = () => killed.Task });
        await rig.TakeAsync("acme");
        using (rig.Start("serve"))
        {
            await Eventually.True(() => rig.Dynadot.Calls.Any(call => call.IsWrite), "the write is on its way");
        }

        killed.SetResult();
        rig.Dynadot.Faults = _ => DynadotFault.LostReply;
        using var server = rig.Start("serve");
        await Eventually.True(() => server.Output.Contains("Reading pool.example failed"), "a broken call is logged");
        rig.Dynadot.Faults = _ => null;
        await Eventually.True(async () => (await rig.FindAsync("acme"))!.IsPublished, "the name is published");
        var result = await server.TerminateAsync();

        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(SixRecords("acme")));
        Assert.Equal(0, result.ExitCode);
        Assert.DoesNotContain("simulated", result.Output + result.Error, StringComparison.Ordinal);
        Assert.All(result.Output.TrimEnd().Split('\n'), line => Assert.NotNull(JsonNode.Parse(line)!["Message"]));
    }
}
