namespace Crossplane.Fn.Tests.RealOperators;

/// <summary>It changes the function that all scenarios share, so it runs alone.</summary>
[NeedsPrograms]
[CollectionDefinition(nameof(ReleaseUpgradeTests), DisableParallelization = true)]
[Collection(nameof(ReleaseUpgradeTests))]
public sealed class ReleaseUpgradeTests
{
    [Fact]
    public async Task A_claim_of_the_last_release_gets_the_new_keys_with_no_restart()
    {
        const string Facts = "SELECT pg_postmaster_start_time(), datctype FROM pg_database WHERE datname = current_database()";
        var platform = await Platform.FindAsync();
        await platform.UseAsync(Platform.Variable("TEST_RELEASED_FUNCTION", "the last release's function"), platform.Given);
        try
        {
            await using var tenant = await platform.NewTenantAsync();
            var shop = await tenant.ClaimAsync(
                "shop", "{tier: medium, pooler: {enabled: true}, postgresql: {parameters: {max_connections: 150}}}");
            await shop.UntilReadyAsync(() => shop["lastBackup"] != "");
            await shop.AddRowsAsync(10);
            var before = (await shop.SqlAsync(Facts), await shop.SecretAsync("url"), await PodsAsync(tenant));

            await platform.UseAsync(program: null, platform.Given);
            await Tenant.UntilAsync(async () => await shop.SecretAsync("ca.crt") is not null, () => "the Secret has ca.crt");

            // A restart would begin as soon as the operator has seen the new spec, as its new certificate shows it has.
            using var folder = new TempFolder();
            var authority = folder.Write("ca.crt", (await shop.SecretAsync("ca.crt"))!);
            var verified = $"{await shop.SecretAsync("url")}&sslmode=verify-full&sslrootcert={authority}";
            await Tenant.UntilAsync(
                async () => (await LiveClaim.PsqlAsync(verified, "")).ExitCode == 0, () => "the pooler's certificate is valid");
            await shop.EditAsync("{backups: {request: after-upgrade}}");
            await shop.UntilReadyAsync(() => shop["requestedBackup"] == "after-upgrade");

            Assert.Equal(before, (await shop.SqlAsync(Facts), await shop.SecretAsync("url"), await PodsAsync(tenant)));
            Assert.Equal(10, await shop.CountRowsAsync("read-only-url"));
        }
        finally
        {
            await platform.UseCurrentAsync();
        }
    }

    private static async Task<string> PodsAsync(Tenant tenant) =>
        string.Join(' ', (await tenant.Api.ListAsync($"{tenant.Core}/pods")).Select(pod => pod["metadata"]!["uid"]));
}
