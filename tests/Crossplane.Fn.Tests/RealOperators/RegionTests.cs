using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class RegionTests
{
    [Fact]
    public async Task Ready_follows_the_writes_through_a_switchover_and_a_failover_and_a_lost_region_holds_up_no_deletion()
    {
        var platform = await Platform.FindAsync();
        using var otherApi = KubeClient.For(Platform.Variable("TEST_REGION_KUBECONFIG", "a second region"));
        var (home, away) = platform.Given["regions"]!.AsObject().Select(region => region.Key).ToList() is [var first, var second]
            ? (first, second)
            : throw new InvalidOperationException("TEST_SETTINGS must list this cluster's region, and then the second.");
        await using var tenant = await platform.NewTenantAsync();
        await using var elsewhere = tenant with { Api = otherApi };
        await elsewhere.CreateAsync(withBackupCredentials: true);
        var shop = await tenant.ClaimAsync("shop", $$"""
            placement: {mode: active-hotstandby, regions: [{{home}}, {{away}}]}
            postgresql: {parameters: {archive_timeout: 5s} }
            extensions: [citext]
            deletionPolicy: Delete
            """);
        await shop.UntilReadyAsync();
        await shop.AddRowsAsync(10);
        var homeHost = shop["host"];

        await shop.EditAsync($"{{placement: {{primary: {away}}}}}");
        await shop.UntilReadyAsync(() => shop["primaryRegion"] == away);
        await shop.AddRowsAsync(10);

        // A forced failover keeps what the standby has replayed.
        var standby = (await shop.SecretAsync("url"))!.Replace(shop["host"], homeHost);
        await Tenant.UntilAsync(
            async () => (await LiveClaim.PsqlAsync(standby, "SELECT count(*) FROM orders")).Output == "20\n",
            () => "the standby has every row");

        await using var loss = await LoseAsync(platform, $"{platform.Given["regions"]![away]!["providerConfig"]}");
        await shop.EditAsync($"{{placement: {{primary: {home}, forcePrimary: {home}}}}}");
        await shop.UntilReadyAsync(() => shop["primaryRegion"] == home);
        Assert.Equal(20, await shop.CountRowsAsync());

        await shop.EditAsync($"{{placement: {{mode: single-region, regions: [{home}], retire: [{away}], forcePrimary: ''}}}}");
        await shop.UntilReadyAsync(() => shop["standbyRegions"] is "[]" or "");
        await shop.DeleteAsync();
    }

    /// <summary>Keeps provider-kubernetes from reaching a region, until the result is disposed.</summary>
    private static async Task<IAsyncDisposable> LoseAsync(Platform platform, string providerConfig)
    {
        var path = platform.IsNamespaced
            ? $"/apis/kubernetes.m.crossplane.io/v1alpha1/clusterproviderconfigs/{providerConfig}"
            : $"/apis/kubernetes.crossplane.io/v1alpha1/providerconfigs/{providerConfig}";
        var spec = (await platform.Api.GetAsync(path))["spec"]!.ToJsonString();
        await platform.Api.PatchAsync(path, "spec: {credentials: {secretRef: {name: lost}}}");
        return new Undo(() => platform.Api.PatchAsync(path, $"spec: {spec}"));
    }

    private sealed class Undo(Func<Task> action) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync() => await action();
    }
}
