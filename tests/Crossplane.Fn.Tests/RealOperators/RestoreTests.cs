namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class RestoreTests
{
    [Fact]
    public async Task A_restore_has_every_row_after_a_failover_and_a_raised_limit()
    {
        await using var tenant = await (await Platform.FindAsync()).NewTenantAsync();
        var shop = await tenant.ClaimAsync(
            "shop", "{tier: medium, database: shop, postgresql: {parameters: {archive_timeout: 5s}}}");
        await shop.UntilReadyAsync(() => shop["lastBackup"] != "");
        await shop.AddRowsAsync(50);

        var first = await shop.PrimaryAsync();
        await shop.RestartAsync(() => tenant.Api.DeleteAsync($"{tenant.Core}/pods/{first}"));
        var second = await shop.PrimaryAsync();
        await shop.AddRowsAsync(25);
        var between = await shop.SqlAsync("""SELECT to_char(now() AT TIME ZONE 'UTC', 'YYYY-MM-DD"t"HH24:MI:SS.US"z"')""");

        await shop.RestartAsync("{postgresql: {parameters: {max_connections: 300}}}");
        Assert.Equal(first, await shop.PrimaryAsync());
        Assert.NotEqual(first, second);
        await shop.AddRowsAsync(25);
        await shop.UntilArchivedAsync();

        var newest = await tenant.ClaimAsync("newest", "{tier: medium, restore: {claimRef: {name: shop}}}");
        var earlier = await tenant.ClaimAsync(
            "earlier", $"{{backups: {{schedule: none}}, restore: {{archive: {shop["archive"]}, time: '{between}'}}}}");
        await newest.UntilReadyAsync();
        Assert.Equal(100, await newest.CountRowsAsync());
        Assert.Equal("shop|300", await newest.SqlAsync("SELECT current_database(), current_setting('max_connections')"));
        await earlier.UntilReadyAsync();
        Assert.Equal(75, await earlier.CountRowsAsync());

        Assert.Null((await tenant.Api.GetAsync(newest.ClusterPath))["metadata"]!["annotations"]!["cnpg.io/validation"]);
        Assert.Empty(shop.Alarms.Concat(newest.Alarms));
    }
}
