namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class RestartTests
{
    [Fact]
    public async Task Edits_switch_over_where_they_can_and_a_bad_value_is_held_back()
    {
        await using var tenant = await (await Platform.FindAsync()).NewTenantAsync();
        var shop = await tenant.ClaimAsync("shop", "{backups: {schedule: none}, storage: {size: 50Gi}}");
        await shop.UntilReadyAsync();
        await shop.AddRowsAsync(10);
        var first = await shop.PrimaryAsync();

        await shop.RestartAsync("{tier: medium}");
        Assert.NotEqual(first, await shop.PrimaryAsync());
        Assert.Equal("t", await shop.SqlAsync("SELECT pg_is_in_recovery()", "read-only-url"));

        await shop.EditAsync("{backups: {schedule: daily}}");
        await shop.UntilReadyAsync(() => shop.Condition("BackupsWorking", "status") == "True");

        await shop.RestartAsync("{postgresql: {parameters: {work_mem: 8Mi, max_connections: 150}}, extensions: [pgaudit]}");
        Assert.Contains("8MB", shop.Condition("Accepted", "message"));
        Assert.Equal("150\n4MB", await shop.SqlAsync("SHOW max_connections; SHOW work_mem"));

        await shop.RestartAsync("{postgresql: {parameters: {work_mem: 8MB, max_connections: default}}}");
        Assert.Equal("100\n8MB", await shop.SqlAsync("SHOW max_connections; SHOW work_mem"));

        await shop.RestartAsync("{backups: {schedule: none}}");
        Assert.Equal(("", ""), (shop["archive"], shop["lastBackup"]));
        Assert.Equal(10, await shop.CountRowsAsync());
        Assert.Empty(shop.Alarms);
    }
}
