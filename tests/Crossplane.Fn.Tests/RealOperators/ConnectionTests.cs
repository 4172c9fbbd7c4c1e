using Npgsql;

namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class ConnectionTests
{
    private const string Policies = "/apis/admissionregistration.k8s.io/v1/validatingadmissionpolicies";

    [Fact]
    public async Task The_secret_moves_only_to_a_pooler_that_runs_and_its_certificate_is_valid_for_both()
    {
        await using var tenant = await (await Platform.FindAsync()).NewTenantAsync();
        var metadata = tenant.Platform.IsNamespaced ? "connectionSecretMetadata: {annotations: {reloader.example/match: a}}" : "";
        var shop = await tenant.ClaimAsync("shop", $"{{backups: {{schedule: none}}, {metadata}}}");
        await shop.UntilReadyAsync();
        await shop.AddRowsAsync(10);
        Assert.Equal("t", await shop.SqlAsync("SELECT 'É' ILIKE 'é'"));
        await AssertVerifiedAsync(shop);
        var annotations = (await tenant.Api.GetAsync($"{tenant.Core}/secrets/shop"))["metadata"]!["annotations"];
        Assert.Equal(tenant.Platform.IsNamespaced, annotations?["reloader.example/match"] is not null);

        await ForbidPoolerPodsAsync(tenant);
        await shop.EditAsync("{pooler: {enabled: true, poolMode: transaction}}");
        await shop.UntilSaysAsync("DatabaseReady", "The pooler has no ready pod");
        Assert.Contains("-rw.", await shop.SecretAsync("host"));

        await tenant.Api.DeleteAsync($"{Policies}/{tenant.Namespace}");
        await shop.UntilReadyAsync(() => shop["host"].Contains("-pooler."));
        await AssertVerifiedAsync(shop);
    }

    private static async Task AssertVerifiedAsync(LiveClaim claim)
    {
        using var folder = new TempFolder();
        var authority = folder.Write("ca.crt", (await claim.SecretAsync("ca.crt"))!);
        var url = $"{await claim.SecretAsync("url")}&sslmode=verify-full&sslrootcert={authority}";
        Assert.Equal(new ProcessResult(0, "10\n", ""), await LiveClaim.PsqlAsync(url, "SELECT count(*) FROM orders"));

        var asGiven = await claim.SecretAsync("npgsql");
        foreach (var text in new[] { asGiven, $"{asGiven};SSL Mode=VerifyFull;Root Certificate={authority}" })
        {
            await using var source = NpgsqlDataSource.Create(text!);
            await using var count = source.CreateCommand("SELECT count(*) FROM orders");
            Assert.Equal(10L, await count.ExecuteScalarAsync());
        }
    }

    private static Task<string> ForbidPoolerPodsAsync(Tenant tenant) => tenant.Platform.Plane.KubectlAsync(
        ["apply", "-f", "-"],
        $$"""
        apiVersion: admissionregistration.k8s.io/v1
        kind: ValidatingAdmissionPolicy
        metadata: {name: {{tenant.Namespace}} }
        spec:
          matchConstraints:
            resourceRules: [{apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [CREATE]}]
          validations:
            - expression: request.namespace != '{{tenant.Namespace}}' || !('cnpg.io/poolerName' in object.metadata.labels)
        ---
        apiVersion: admissionregistration.k8s.io/v1
        kind: ValidatingAdmissionPolicyBinding
        metadata: {name: {{tenant.Namespace}} }
        spec: {policyName: {{tenant.Namespace}}, validationActions: [Deny]}
        """);
}
