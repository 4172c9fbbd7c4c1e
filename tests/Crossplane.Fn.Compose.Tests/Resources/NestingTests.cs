using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests.Resources;

public sealed class NestingTests
{
    [Theory]
    [InlineData(false, "XPostgresDatabase", "{name: db, namespace: team-a}")]
    [InlineData(true, "PostgresDatabase", "{name: db}")]
    public void One_Composition_serves_both_flavours(bool isNamespaced, string kind, string secret)
    {
        var child = SiteWith("spec: {writeConnectionSecretToRef: {name: db}}", isNamespaced).Apply()["db"];

        child["kind"].Is(kind);
        child.At("spec/writeConnectionSecretToRef").Is(secret);
    }

    [Theory]
    [InlineData("spec: {writeConnectionSecretToRef: {name: db, namespace: {from: spec.where}}}", false)]
    [InlineData("spec: {writeConnectionSecretToRef: {$cel: \"{'name': 'db', 'namespace': spec.where}\"}}", false)]
    [InlineData("spec: {claimRef: {name: db, namespace: {from: spec.where}}}", false)]
    [InlineData("metadata: {namespace: {from: spec.where}}", false)]
    [InlineData("metadata: {namespace: {from: spec.where}}", true)]
    [InlineData("metadata: {labels: {crossplane.io/claim-namespace: {from: spec.where}}}", false)]
    public void A_tenant_cannot_name_another_namespace(string fields, bool isNamespaced)
    {
        var answer = SiteWith(fields, isNamespaced).Apply();

        Assert.True(answer.Response.IsFatal);
        Assert.Contains("a claim stays in its own namespace", answer.Condition("Accepted").Message);
    }

    [Theory]
    [InlineData("{apiVersion: compose.openova.io/v1alpha1, kind: Site, metadata: WHERE}")]
    [InlineData("{apiVersion: a.example/v1, kind: A, spec: {forProvider: {}, writeConnectionSecretToRef: WHERE}}")]
    [InlineData("{apiVersion: kubernetes.crossplane.io/v1alpha2, kind: Object, spec: {forProvider: {manifest: "
        + "{apiVersion: compose.openova.io/v1alpha1, kind: PostgresDatabase, metadata: WHERE}}}}")]
    public void Nor_can_a_tenant_move_a_claim_of_another_form_or_a_Secret_that_is_read(string template)
    {
        var written = template.Replace("WHERE", "{name: a, namespace: {from: spec.where}}");
        var input = $$"""
            resources:
              - name: a
                base: {{written}}
            connectionDetails: {$cel: secrets.a}
            """;
        var site = new Blueprint(input, "{where: team-b}");

        Assert.Contains("a claim stays in its own namespace", site.Apply().Condition("Accepted").Message);
    }

    [Fact]
    public void A_childs_reason_reaches_the_parent()
    {
        var site = SiteWith("spec: {}");
        site.Apply();

        var answer = site.After("db", """
            conditions:
              - {type: DatabaseReady, status: 'False', reason: NeedsAttention, message: The disk is full}
            """);

        answer.AssertUnready("NeedsAttention", "PostgresDatabase 'db' is not ready: The disk is full");
    }

    [Fact]
    public void A_childs_refusal_reaches_the_parent_though_the_child_still_serves()
    {
        var site = SiteWith("spec: {}");
        site.Apply();

        var answer = site.After("db", """
            conditions:
              - {type: Ready, status: 'True'}
              - {type: DatabaseReady, status: 'True'}
              - {type: Accepted, status: 'False', reason: Unsafe, message: 'spec.version: cannot go back'}
            """);

        answer.AssertHeldBack("", "PostgresDatabase 'db' is refused: spec.version: cannot go back");
        Assert.True(answer.IsReady);
    }

    [Theory]
    [InlineData("Invalid resources: db")]
    [InlineData("Unsynced resources: a, b, and db")]
    public void A_change_that_the_API_server_keeps_from_a_child_is_named_until_it_is_undone(string message)
    {
        var site = SiteWith("spec: {database: {from: spec.where}}");
        site.Apply();
        site.Conditions = $"[{{type: Synced, status: 'False', message: '{message}'}}]";
        Assert.Empty(site.Apply().Refusals);

        site.Spec = "{where: other}";

        site.Apply().AssertHeldBack("", "The API server refuses the change of spec.database in PostgresDatabase 'db'");
    }

    private static Blueprint SiteWith(string fields, bool isNamespaced = false) => new(
        $"resources: [{{name: db, base: {{apiVersion: {Api.Version}, kind: PostgresDatabase, {fields}}}}}]", "{where: team-b}")
    {
        IsNamespaced = isNamespaced,
    };
}
