using Crossplane.Fn.Provider.Tests.Api;

namespace Crossplane.Fn.Provider.Tests.Faults;

public sealed class RepeatedReleaseTests
{
    [Fact]
    public async Task A_release_repeated_with_its_token_spares_the_next_holder()
    {
        await using var rig = await PoolRig.OnDynadotAsync();
        var api = await PoolApiClient.StartAsync(rig);
        var first = await api.ReserveAsync("acme");
        Task<ApiReply> ReleaseAsync() => api.SendAsync(
            "DELETE",
            $"{PoolApiClient.PoolPath}/release",
            new { subdomain = "acme", reservationToken = first["reservationToken"] });
        await api.CommitAsync(first);
        await Eventually.True(async () => (await ReleaseAsync()).Status == 404, "the release has finished");

        var second = await api.ReserveAsync("acme");
        Assert.Equal((403, "token-mismatch"), (await ReleaseAsync()).Error);
        await api.CommitAsync(second);
        Assert.Equal((403, "token-mismatch"), (await ReleaseAsync()).Error);
        Assert.True(await rig.FindAsync("acme") is { IsActive: true, IsReleasing: false });
    }
}
