namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class BackupTests
{
    [Fact]
    public async Task A_failed_first_backup_is_retried_and_a_requested_one_holds_the_latest_rows()
    {
        await using var tenant = await (await Platform.FindAsync()).NewTenantAsync(withBackupCredentials: false);
        var shop = await tenant.ClaimAsync("shop", "{}");
        await shop.UntilReadyAsync();
        await shop.UntilSaysAsync("BackupsWorking", "-c plugin-barman-cloud has the cause");
        var backups = $"{tenant.Cnpg}/backups";
        await Tenant.UntilAsync(
            async () => (await tenant.Api.ListAsync(backups)).Exists(backup => $"{backup["status"]?["phase"]}" is "failed"),
            () => "the first backup has failed");

        await tenant.AddBackupCredentialsAsync();
        await shop.UntilSaysAsync("BackupsWorking", "Available");

        await shop.AddRowsAsync(40);
        await shop.EditAsync("{backups: {request: before-migration}}");
        await shop.UntilAsync(() => shop["requestedBackup"] == "before-migration", "has the requested backup");
        var copy = await tenant.ClaimAsync("copy", "{restore: {claimRef: {name: shop}}, backups: {schedule: none}}");
        await copy.UntilReadyAsync();
        Assert.Equal(40, await copy.CountRowsAsync());
        Assert.DoesNotContain(
            await tenant.Api.ListAsync(backups), backup => $"{backup["metadata"]!["name"]}".Contains("request"));
    }
}
