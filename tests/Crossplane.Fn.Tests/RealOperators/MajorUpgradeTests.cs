namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class MajorUpgradeTests
{
    [Fact]
    public async Task A_major_upgrade_keeps_the_rows_and_starts_an_archive_that_restores()
    {
        var platform = await Platform.FindAsync();
        var version = Platform.Variable("TEST_NEWER_VERSION", "the image of a later PostgreSQL than the default one");
        await using var tenant = await platform.NewTenantAsync();
        var shop = await tenant.ClaimAsync("shop", "{}");
        await shop.UntilReadyAsync(() => shop["lastBackup"] != "");
        await shop.AddRowsAsync(10);

        await shop.EditAsync($"{{version: {version}, confirmVersion: {version}}}");
        await shop.UntilReadyAsync(() => shop["version"] == version && shop["lastBackup"] != "");
        Assert.StartsWith($"{version}.", await shop.SqlAsync("SHOW server_version"));

        var copy = await tenant.ClaimAsync("copy", "{restore: {claimRef: {name: shop}}, backups: {schedule: none}}");
        await copy.UntilReadyAsync();
        Assert.Equal((10, version), (await copy.CountRowsAsync(), copy["version"]));
    }
}
