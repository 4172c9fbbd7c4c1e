namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class SharedServerTests
{
    [Fact]
    public async Task A_shared_database_is_made_without_a_superuser_and_is_taken_back_again_and_again()
    {
        var platform = await Platform.FindAsync();
        var group = platform.IsNamespaced ? "postgresql.sql.m.crossplane.io" : "postgresql.sql.crossplane.io";
        Assert.SkipWhen(await platform.Api.FindAsync($"/apis/{group}") is null, "This needs provider-sql in the cluster.");
        await using var tenant = await platform.NewTenantAsync();
        var superuser = await StartServerAsync(tenant, group);

        var shop = await tenant.ClaimAsync("shop", "{backend: shared, extensions: [citext]}");
        await shop.UntilReadyAsync();
        await shop.AddRowsAsync(20);
        Assert.Equal("t", await shop.SqlAsync("SELECT 'É' ILIKE 'é'"));
        foreach (var policy in new[] { "Retain", "Retain", "Retain", "Delete" })
        {
            await shop.DeleteAsync();
            shop = await tenant.ClaimAsync("shop", $"{{backend: shared, extensions: [citext], deletionPolicy: {policy}}}");
            await shop.UntilReadyAsync();
            Assert.Equal(20, await shop.CountRowsAsync());
        }

        await shop.DeleteAsync();
        var left = await LiveClaim.PsqlAsync(superuser, $"SELECT count(*) FROM pg_roles WHERE rolname = '{shop["username"]}'");
        Assert.Equal("0\n", left.Output);
    }

    /// <summary>A server whose administrator has what one has on Amazon RDS. Returns its superuser's URL.</summary>
    private static async Task<string> StartServerAsync(Tenant tenant, string group)
    {
        var server = await tenant.ClaimAsync("server", "{tier: shared-server, locale: C, backups: {schedule: none}}");
        await server.UntilReadyAsync();
        var superuser = (await tenant.ReadSecretAsync($"{server["cluster"]}-superuser", "fqdn-uri"))!.Replace("/*", "/postgres");
        var created = await LiveClaim.PsqlAsync(superuser, "CREATE ROLE admin LOGIN CREATEDB CREATEROLE PASSWORD 'admin-pw'");
        Assert.Equal("", created.Error);
        await tenant.AddSecretAsync(
            "admin", $"stringData: {{username: admin, password: admin-pw, endpoint: {server["host"]}, port: '5432'}}");
        await tenant.Platform.Plane.KubectlAsync(["apply", "-f", "-"], $$"""
            apiVersion: {{group}}/v1alpha1
            kind: {{(tenant.Platform.IsNamespaced ? "ClusterProviderConfig" : "ProviderConfig")}}
            metadata: {name: {{Platform.SharedConfig}} }
            spec:
              sslMode: require
              credentials:
                source: PostgreSQLConnectionSecret
                connectionSecretRef: {name: admin, namespace: {{tenant.Namespace}} }
            """);
        return superuser;
    }
}
