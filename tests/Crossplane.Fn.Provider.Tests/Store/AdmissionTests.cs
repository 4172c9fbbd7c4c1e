using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Tests.Api;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Store;

public sealed class AdmissionTests
{
    [Theory]
    [InlineData("0.0.0.0", null, null, "loadBalancerIP must")]
    [InlineData("224.0.0.1", null, null, "loadBalancerIP must")]
    [InlineData("255.255.255.255", null, null, "loadBalancerIP must")]
    [InlineData(Address, "::", null, "loadBalancerIPv6 must")]
    [InlineData(Address, "ff02::1", null, "loadBalancerIPv6 must")]
    [InlineData(Address, "fe80::1", null, "loadBalancerIPv6 must")]
    [InlineData(Address, "::ffff:192.0.2.1", null, "loadBalancerIPv6 must")]
    [InlineData(Address, "[2001:db8::1]", null, "loadBalancerIPv6 must")]
    [InlineData(Address, "2001:db8::1%eth0", null, "loadBalancerIPv6 must")]
    [InlineData(Address, Address, null, "loadBalancerIPv6 must")]
    [InlineData(Address, null, "2001:db8::1", "consoleLoadBalancerIP must")]
    [InlineData("10.0.0.1", "fd00::1", "223.255.255.254", null)]
    public void Only_an_address_that_a_host_can_have_is_admitted(string v4, string? v6, string? console, string? refusal) =>
        Assert.Equal(refusal, Admission.CheckAddresses(Addresses.Of(v4, v6, console))?.Detail[..refusal!.Length]);

    [Fact]
    public async Task Reserved_names_are_refused_to_newcomers_and_stay_with_their_holders()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("shop");
        (string, string) reserved = ("PDM_RESERVED_NAMES", "Shop, blog");
        var api = await PoolApiClient.StartAsync(rig, reserved);

        foreach (var name in new[] { "blog", "ns1", "autodiscover", "mta-sts", "wpad" })
        {
            Assert.Equal("reserved", (await api.CheckAsync(name))["reason"]);
            Assert.Equal((422, "reserved"), (await api.ReserveAsync(name)).Error);
            Assert.Equal(RefusalReason.Reserved, (await Take(name)).Refusal?.Reason);
        }

        Assert.Null((await Take("shop")).Refusal);
        Assert.Contains("blog", (await api.SendAsync("GET", "/api/v1/reserved")).Body["reserved"]!.AsArray().GetValues<string>());

        Task<AllocationResult> Take(string name) =>
            rig.AddReplica(reserved).OwnedNames.TakeAsync(Name(name), new($"owner of {name}", new("192.0.2.20")), default);
    }

    [Fact]
    public async Task The_limit_on_open_reservations_is_exact_across_replicas_and_a_commit_makes_room()
    {
        await using var rig = await OnDynadotAsync("rest", ("PDM_MAX_RESERVATIONS", "5"));
        PoolApiClient[] apis = [await PoolApiClient.StartAsync(rig), await PoolApiClient.StartAsync(rig)];

        var replies = await Task.WhenAll(Enumerable.Range(0, 32).Select(i => apis[i % 2].ReserveAsync($"n{i}")));

        Assert.Equal(5, replies.Count(reply => reply.Status == 201));
        Assert.Equal(27, replies.Count(reply => reply.Error == (429, "too-many-reservations")));
        await apis[0].CommitAsync(replies.First(reply => reply.Status == 201));
        Assert.Equal(201, (await apis[1].ReserveAsync("next")).Status);
        Assert.Null((await rig.TakeAsync("claimed")).Refusal);
    }

    [Theory]
    [InlineData("rest")]
    [InlineData("legacy")]
    public async Task A_name_with_more_addresses_takes_more_room_at_Dynadot(string api)
    {
        await using var rig = await OnDynadotAsync(api);
        rig.Dynadot.Edit(zone => zone.With(Filler(78)));
        await rig.SweepAsync();
        Task<AllocationResult> TakeAsync(string name) =>
            rig.Pools.OwnedNames.TakeAsync(Name(name), new($"owner of {name}", new(Address, "2001:db8::a")), default);

        await TakeAsync("first");
        await rig.PassAsync();

        Assert.Equal(6, rig.Dynadot.Zone().Under("first").Count(record => record is { Type: "aaaa", Value: "2001:db8::a" }));
        Assert.Contains("such a name needs 12", (await TakeAsync("second")).Refusal!.Detail, StringComparison.Ordinal);
        Assert.True((await rig.AllocateAsync("second")).IsPublished);
        await rig.Database.QueryAsync("UPDATE pool_allocations SET owner = NULL WHERE subdomain = 'second'");
        var growth = new Commitment(null, new(Address, "2001:db8::b")) { Force = true };
        Assert.Equal(
            RefusalReason.ZoneFull,
            (await rig.Pools.Reservations.CommitAsync(Name("second"), growth, "test", default)).Refusal?.Reason);
        Assert.Null(await rig.ReleaseAsync("first"));
        Assert.Empty(rig.Dynadot.Zone().Under("first"));
    }
}
