using System.Text;
using static Crossplane.Fn.Provider.Tests.Api.PoolApiClient;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Api;

/// <summary>The ways to release a name, and the other calls of OpenOva's later client.</summary>
public sealed class ReleaseRouteTests
{
    private const string Acme = "acme.pool.example";

    [Fact]
    public async Task An_old_token_spares_the_next_holder_wherever_it_is_sent()
    {
        await using var rig = await OnPowerDnsAsync();
        var api = await StartAsync(rig);
        var old = (await api.ReserveAsync("acme"))["reservationToken"];
        await api.ReleaseAsync("acme");
        var current = (await api.ReserveAsync("acme"))["reservationToken"];
        var commit = new { subdomain = "acme", loadBalancerIP = Address };
        Assert.Equal(200, (await api.SendAsync("POST", $"{PoolPath}/commit?reservationToken={current}", commit)).Status);

        ApiReply[] replies =
        [
            await api.SendAsync("DELETE", $"{PoolPath}/release?sub=acme&reservationToken={old}"),
            await api.SendAsync("DELETE", $"{PoolPath}/release?sub=acme", new { reservationToken = old }),
            await api.SendAsync(
                "DELETE", $"{PoolPath}/release?sub=acme&reservationToken={old}", new { reservationToken = current }),
            await api.SendAsync("POST", "/api/v1/release", new { sovereignFQDN = Acme, reservationToken = old }),
            await api.SendAsync("POST", $"/api/v1/release?reservationToken={old}", new { sovereignFQDN = Acme }),
        ];

        Assert.All(replies, reply => Assert.Equal((403, "token-mismatch"), reply.Error));
        Assert.Equal(Address, await rig.AnswerAsync("api.acme"));
        Assert.Equal(200, (await api.SendAsync("DELETE", $"{PoolPath}/release?sub=acme&reservationToken={current}")).Status);
    }

    [Fact]
    public async Task A_name_is_released_by_its_FQDN()
    {
        await using var rig = await OnDynadotAsync();
        var api = await StartAsync(rig);
        Task<ApiReply> ReleaseAsync(string? sovereignFQDN) => api.SendAsync("POST", "/api/v1/release", new { sovereignFQDN });
        await api.CommitAsync(await api.ReserveAsync("acme"));
        await api.CommitAsync(await api.ReserveAsync("slow"));

        var released = await ReleaseAsync(" Acme.Pool.example. ");

        Assert.Equal(
            (200, Acme, "acme"),
            (released.Status, released["sovereignFQDN"], $"{released.Body["freed"]!["subdomain"]}"));
        Assert.EndsWith("Z", released["releasedAt"], StringComparison.Ordinal);
        Assert.Empty(rig.Dynadot.Zone().Under("acme"));
        Assert.Equal((404, "not-found"), (await ReleaseAsync(Acme)).Error);
        Assert.Equal((404, "not-managed"), (await ReleaseAsync("cloud.customer.example")).Error);
        foreach (var fqdn in new[] { null, "single", ".pool.example", "acme." })
        {
            Assert.Equal((422, "invalid-fqdn"), (await ReleaseAsync(fqdn)).Error);
        }

        rig.Dynadot.Faults = _ => DynadotFault.Maintenance;
        Assert.Equal(202, (await ReleaseAsync("slow.pool.example")).Status);
    }

    [Fact]
    public async Task A_forced_release_needs_its_header_a_reason_age_and_silence_in_DNS()
    {
        await using var rig = await DelegatedAsync();
        var api = await StartAsync(rig, ("POOL_FORCE_RELEASE_GRACE_HOURS", "48"), ("PDM_SWEEPER_INTERVAL", "1h"));
        Task<ApiReply> ForceAsync(string sovereignFQDN = Acme, string reason = "abandoned", bool graceConfirmed = true) =>
            api.SendAsync("POST", "/api/v1/force-release", new { sovereignFQDN, reason, graceConfirmed });
        await api.CommitAsync(await api.ReserveAsync("acme"));

        Assert.Equal((401, "missing-confirm-header"), (await ForceAsync()).Error);
        api.Http.DefaultRequestHeaders.Add("X-Force-Release-Confirm", "yes");
        Assert.Equal((422, "missing-reason"), (await ForceAsync(reason: " ")).Error);
        Assert.Equal((422, "grace-not-confirmed"), (await ForceAsync(graceConfirmed: false)).Error);
        Assert.Equal((422, "invalid-fqdn"), (await ForceAsync("single")).Error);
        Assert.Equal((422, "unsupported-pool"), (await ForceAsync("cloud.customer.example")).Error);
        Assert.Equal((404, "not-found"), (await ForceAsync("nobody.pool.example")).Error);
        await rig.Database.QueryAsync("UPDATE pool_allocations SET reserved_at = now() - interval '47 hours'");
        Assert.Equal((412, "grace-not-elapsed"), (await ForceAsync()).Error);
        await rig.Database.QueryAsync("UPDATE pool_allocations SET reserved_at = now() - interval '49 hours'");
        Assert.Equal((412, "fqdn-still-resolves"), (await ForceAsync()).Error);

        await rig.PowerDns.DeleteZoneAsync(Acme);
        await rig.PowerDns.SetAsync(Acme, "NS", []);
        var released = await ForceAsync();

        Assert.Equal((200, "abandoned"), (released.Status, $"{released.Body["audit"]!["reason"]}"));
        Assert.Equal("true", (await api.CheckAsync("acme"))["available"]);
        Assert.Contains(await rig.Pools.History.ListAsync(Name("acme"), 10, default), entry => entry.Detail == "abandoned");
    }

    [Fact]
    public async Task The_token_is_taken_as_a_Basic_password_and_the_registrar_routes_are_never_404()
    {
        await using var rig = await OnDynadotAsync();
        var api = await StartAsync(rig, ("PDM_API_TOKEN", "open:sesame"), ("PDM_BIND_ADDRESS", "127.0.0.1"));
        static string Encoded(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

        foreach (var wrong in new[] { Encoded("open:sesame"), Encoded("pdm:"), Encoded("open:sesame:"), "open:sesame", "!" })
        {
            api.Http.DefaultRequestHeaders.Authorization = new("Basic", wrong);
            Assert.Equal(401, (await api.SendAsync("POST", "/api/v1/release", new { sovereignFQDN = Acme })).Status);
        }

        api.Http.DefaultRequestHeaders.Authorization = new("Basic", Encoded("pdm:open:sesame"));
        Assert.Equal(201, (await api.ReserveAsync("acme")).Status);
        foreach (var route in new[] { "cloudflare/validate", "dynadot/set-ns", "any/later/route" })
        {
            Assert.Equal((501, "not-implemented"), (await api.SendAsync("POST", $"/api/v1/registrar/{route}", "{}")).Error);
        }
    }
}
