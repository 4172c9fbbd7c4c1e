using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Provider.Tests.Api;
using Crossplane.Fn.Provider.Tests.Commands;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Recovery;

public sealed class HistoryTests
{
    [Fact]
    [NeedsPrograms]
    public async Task It_says_who_did_what_and_leaves_out_repeats_refusals_and_tokens()
    {
        await using var rig = await OnDynadotAsync();
        var api = await PoolApiClient.StartAsync(rig);
        var reserved = await api.ReserveAsync("acme");
        await api.ReserveAsync("acme");
        await api.CommitAsync(reserved);
        await api.CommitAsync(reserved);
        await api.CommitAsync(reserved, "192.0.2.20");
        await rig.Pools.OwnedNames.TakeAsync(
            Name("acme"), new NameRequest("hel/team-a/shop", new("192.0.2.20"), Adopt: true), default);
        await rig.RunAsync(0, "release acme.pool.example --force --reason unpaid");
        await api.ReserveAsync("other");

        var history = await rig.JsonAsync(0, "history acme.pool.example");

        Assert.Equal(
            [
                "reserved|API caller at 127.0.0.1|for catalyst-api",
                "committed|API caller at 127.0.0.1|192.0.2.10",
                "moved|API caller at 127.0.0.1|192.0.2.20, from 192.0.2.10",
                "adopted|hel/team-a/shop|from catalyst-api",
                $"released|command of {Environment.UserName} on {Environment.MachineName}|unpaid",
                "freed|the pool|",
            ],
            history.AsArray().Select(entry => $"{entry!["action"]}|{entry["actor"]}|{entry["detail"]}"));
        var latest = await rig.RunAsync(0, "history --limit 1");
        Assert.Matches(@"^TIME.*\n\S+ +other\.pool\.example +reserved .*\n$", latest.Output);
        Assert.Contains("older entries", latest.Error);
        Assert.DoesNotContain(reserved["reservationToken"]!, await rig.Database.QueryAsync("TABLE pool_history"));
    }

    [Fact]
    public async Task A_change_that_cannot_be_noted_is_not_made()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        await rig.Database.QueryAsync("ALTER TABLE pool_history ADD CHECK (false) NOT VALID");

        await Assert.ThrowsAnyAsync<Exception>(() => rig.Pools.Reservations.ReserveAsync(Name("new"), "wizard", "test", default));
        await Assert.ThrowsAnyAsync<Exception>(() => rig.TakeAsync("other"));
        await Assert.ThrowsAnyAsync<Exception>(() => rig.ReleaseAsync("acme"));

        Assert.Equal("acme|", await rig.Database.QueryAsync("SELECT subdomain, released_at FROM pool_allocations"));
    }

    [Fact]
    public async Task The_sweep_notes_an_expiry_and_deletes_only_what_is_past_the_retention()
    {
        await using var rig = await OnDynadotAsync("rest", ("PDM_HISTORY_DAYS", "30"));
        await rig.Pools.Reservations.ReserveAsync(Name("old"), "wizard", "test", default);
        await rig.Pools.Reservations.ReserveAsync(Name("recent"), "wizard", "test", default);
        await rig.Database.QueryAsync("""
            UPDATE pool_history SET at = now() - CASE subdomain WHEN 'old' THEN interval '31 days' ELSE interval '29 days' END;
            UPDATE pool_allocations SET expires_at = now() WHERE subdomain = 'recent';
            """);

        await rig.SweepAsync();

        Assert.Equal(
            ["recent reserved", "recent expired"],
            (await rig.Pools.History.ListAsync(null, 10, default)).Select(entry => $"{entry.Name.Subdomain} {entry.Action}"));
    }
}
