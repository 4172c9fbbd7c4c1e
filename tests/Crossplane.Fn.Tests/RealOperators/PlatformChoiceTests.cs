namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class PlatformChoiceTests
{
    [Fact]
    public async Task A_database_is_imported_into_the_platforms_tier_and_distribution_and_is_taken_back_unchanged()
    {
        const string Choices = "tier: analytics, distribution: warm, backups: {schedule: none}, import: {secretName: old}";
        const string Facts = """
            SELECT current_setting('work_mem'), datctype, pg_is_in_recovery()
            FROM pg_database WHERE datname = current_database()
            """;
        await using var tenant = await (await Platform.FindAsync()).NewTenantAsync();
        var old = await tenant.ClaimAsync(
            "old", "{locale: C, database: legacy, backups: {schedule: none}, deletionPolicy: Delete}");
        await old.UntilReadyAsync();
        await old.AddRowsAsync(30);
        Assert.Equal("f", await old.SqlAsync("SELECT 'É' ILIKE 'é'"));

        var shop = await tenant.ClaimAsync("shop", $"{{{Choices}}}");
        await shop.UntilReadyAsync();
        Assert.Equal((30, "12MB|C.UTF-8|f"), (await shop.CountRowsAsync(), await shop.SqlAsync(Facts)));
        var superuser = await tenant.ReadSecretAsync($"{shop["cluster"]}-superuser", "fqdn-uri");
        var libraries = await LiveClaim.PsqlAsync(superuser!.Replace("/*", "/postgres"), "SHOW shared_preload_libraries");
        Assert.Contains("pg_prewarm", libraries.Output);
        var started = await shop.SqlAsync("SELECT pg_postmaster_start_time()");

        await old.DeleteAsync();
        await shop.DeleteAsync();
        Assert.Null(await tenant.Api.FindAsync(old.ClusterPath));
        shop = await tenant.ClaimAsync("shop", $"{{{Choices}, locale: C}}");
        await shop.UntilReadyAsync();

        Assert.Contains("spec.locale: stays C.UTF-8", shop.Condition("Accepted", "message"));
        Assert.Equal((30, started), (await shop.CountRowsAsync(), await shop.SqlAsync("SELECT pg_postmaster_start_time()")));
    }
}
