using static Crossplane.Fn.Provider.Tests.Api.PoolApiClient;

namespace Crossplane.Fn.Provider.Tests.Api;

/// <summary>The statuses, fields and codes that callers of the pool API go by.</summary>
public sealed class ContractTests
{
    private const string Time = @"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$";

    [Fact]
    public async Task A_name_is_free_reserved_active_and_free_again()
    {
        await using var rig = await PoolRig.OnDynadotAsync();
        var api = await StartAsync(rig);
        AssertReply(await api.CheckAsync("shop"), 200, "{available: true, fqdn: shop.pool.example}");

        var reserved = await api.ReserveAsync("shop");
        AssertReply(reserved, 201, "{poolDomain: pool.example, subdomain: shop, state: reserved, createdBy: catalyst-api}");
        Assert.All(["reservedAt", "expiresAt"], field => Assert.Matches(Time, reserved[field]));
        AssertReply(await api.CheckAsync("shop"), 200, "{available: false, reason: reserved-state, fqdn: shop.pool.example}");
        AssertReply(await api.ReserveAsync("shop"), 409, "{error: conflict}");
        Assert.DoesNotContain(reserved["reservationToken"]!, (await ListAsync(api)).Body.ToJsonString());

        var commit = new
        {
            subdomain = "shop",
            reservationToken = reserved["reservationToken"],
            loadBalancerIP = PoolRig.Address,
            sovereignFQDN = "shop.example",
        };
        const string Active =
            "{state: active, loadBalancerIP: 192.0.2.10, sovereignFQDN: shop.example, expiresAt: null, reservationToken: null}";
        AssertReply(await api.SendAsync("POST", $"{PoolPath}/commit", commit), 200, Active);
        AssertReply(await api.SendAsync("POST", $"{PoolPath}/commit", commit), 200, Active);
        AssertReply(await api.CheckAsync("shop"), 200, "{available: false, reason: active-state}");
        Assert.Equal("published", $"{(await ListAsync(api)).Body["allocations"]![0]!["dns"]}");

        var released = await api.SendAsync("DELETE", $"{PoolPath}/release", new { subdomain = "shop" });
        Assert.Equal((200, "shop"), (released.Status, $"{released.Body["freed"]!["subdomain"]}"));
        AssertReply(await api.ReleaseAsync("shop"), 404, "{error: not-found}");
        AssertReply(await ListAsync(api), 200, "{poolDomain: pool.example, allocations: []}");
    }

    [Fact]
    public async Task A_commit_needs_a_live_reservation_its_token_and_an_address()
    {
        await using var rig = await PoolRig.OnDynadotAsync();
        var api = await StartAsync(rig, ("PDM_SWEEPER_INTERVAL", "1h"));
        await Eventually.True(() => rig.Dynadot.Calls.Count > 0, "the first sweep has dropped what had expired");
        var reserved = await api.ReserveAsync("shop");
        Task<ApiReply> CommitAsync(string subdomain, Guid token) => api.SendAsync(
            "POST", $"{PoolPath}/commit", new { subdomain, reservationToken = token, loadBalancerIP = PoolRig.Address });

        AssertReply(await CommitAsync("other", Guid.NewGuid()), 404, "{error: not-found}");
        AssertReply(await CommitAsync("shop", Guid.NewGuid()), 403, "{error: token-mismatch}");
        AssertReply(await api.CommitAsync(reserved, address: ""), 422, "{error: missing-lb-ip}");
        AssertReply(await api.CommitAsync(reserved, address: "192.0.2.256"), 422, "{error: invalid-lb-ip}");

        await rig.Database.QueryAsync("UPDATE pool_allocations SET expires_at = now()");
        AssertReply(await api.CommitAsync(reserved), 410, "{error: reservation-expired}");
    }

    [Fact]
    public async Task Names_and_pools_that_cannot_be_had_are_told_apart()
    {
        await using var rig = await PoolRig.OnDynadotAsync();
        var api = await StartAsync(rig);
        const string Elsewhere = "/api/v1/pool/elsewhere.example";

        AssertReply(await api.SendAsync("GET", "/healthz"), 200, "{status: ok, managedDomains: [pool.example]}");
        Assert.Contains("mail", (await api.SendAsync("GET", "/api/v1/reserved")).Body["reserved"]!.AsArray().GetValues<string>());
        foreach (var (subdomain, code) in new[] { ("9lives", "invalid-format"), ("mail", "reserved") })
        {
            AssertReply(await api.CheckAsync(subdomain), 200, $"{{available: false, reason: {code}}}");
            AssertReply(await api.ReserveAsync(subdomain), 422, $"{{error: {code}}}");
        }

        AssertReply(await api.SendAsync("GET", $"{Elsewhere}/check?sub=shop"), 200, "{reason: unsupported-pool}");
        AssertReply(await api.SendAsync("GET", $"{Elsewhere}/list"), 422, "{error: unsupported-pool}");
        AssertReply(
            await api.SendAsync("POST", $"{Elsewhere}/reserve", new { subdomain = "shop" }), 422, "{error: unsupported-pool}");
    }

    [Fact]
    public async Task While_DNS_is_down_a_release_is_202_and_the_name_stays_taken()
    {
        await using var rig = await PoolRig.OnDynadotAsync();
        var api = await StartAsync(rig);
        AssertReply(await api.CommitAsync(await api.ReserveAsync("shop")), 200, "{state: active}");
        rig.Dynadot.Faults = _ => new DynadotFault { Body = "", BodyStatus = 503 };

        var released = await api.ReleaseAsync("shop");

        Assert.Equal(202, released.Status);
        Assert.Equal(["detail", "freed", "warning"], released.Body.Select(field => field.Key).Order());
        AssertReply(await api.CheckAsync("shop"), 200, "{available: false, reason: active-state}");
        Assert.Equal("releasing", $"{(await ListAsync(api)).Body["allocations"]![0]!["dns"]}");
    }

    private static Task<ApiReply> ListAsync(PoolApiClient api) => api.SendAsync("GET", $"{PoolPath}/list");

    private static void AssertReply(ApiReply reply, int status, string fields)
    {
        Assert.Equal(status, reply.Status);
        Assert.All(
            Yaml.Parse(fields).AsObject(),
            field => Assert.Equal((field.Key, field.Value?.ToJsonString()), (field.Key, reply.Body[field.Key]?.ToJsonString())));
    }
}
