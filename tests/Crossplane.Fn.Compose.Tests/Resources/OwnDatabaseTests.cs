using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests.Resources;

/// <summary>A Blueprint's Composition of PostgresDatabase, which says nothing of Secrets or of Retain.</summary>
public sealed class OwnDatabaseTests
{
    private const string Managed = "{apiVersion: db.cloud.example/v1, kind: Server, spec: {forProvider: {}}}";
    private const string Ready = "conditions: [{type: Ready, status: 'True'}]";

    [Theory]
    [InlineData("{url: 'postgresql://u:p@h.example/d'}", "postgresql://u:p@h.example/d", false)]
    [InlineData(
        "{endpoint: 'h.example:6432', username: u, password: 'p@ss'}",
        "postgresql://u:p%40ss@h.example:6432/postgres",
        false)]
    [InlineData(
        "{host: h.example, port: 5432, user: u, attribute.password: p, dbname: d}",
        "postgresql://u:p@h.example:5432/d",
        true)]
    public void The_Secret_has_a_url(string details, string url, bool isNamespaced)
    {
        var database = DatabaseOf(Managed, isNamespaced);
        database.Apply();
        database.SetDetails("server", details);
        database.After("server", Ready);

        var answer = database.Apply();

        Assert.True(answer.IsReady);
        Assert.StartsWith(url, answer.Connection["url"]);
        Assert.Equal("h.example", answer.Connection["host"]);
    }

    [Fact]
    public void Without_enough_for_a_url_the_claim_is_not_ready_and_says_why()
    {
        var database = DatabaseOf(Managed);
        database.Apply();
        database.SetDetails("server", "{password: p}");

        database.After("server", Ready).AssertUnready("NeedsAttention", "the resources give password. Add connectionDetails");
    }

    [Theory]
    [InlineData("db.cloud.example/v1", "{}", "deletionPolicy", "Orphan")]
    [InlineData("db.cloud.example/v1", "{}, managementPolicies: [Observe, Delete]", "managementPolicies", "[Observe]")]
    [InlineData("db.m.cloud.example/v1", "{}", "managementPolicies", "[Observe, Create, Update, LateInitialize]")]
    public void Retain_is_said_in_the_resources_own_words(string apiVersion, string spec, string field, string expected) =>
        DatabaseOf($"{{apiVersion: {apiVersion}, kind: Server, spec: {{forProvider: {spec}}}}}").Apply()["server"]["spec"]![field]
            .Is(expected);

    [Fact]
    public void Delete_takes_Retain_back()
    {
        var database = DatabaseOf(Managed);
        database.Apply();

        database.Spec = "{deletionPolicy: Delete}";

        Assert.Null(database.Apply()["server"].At("spec/deletionPolicy"));
    }

    [Fact]
    public void Where_Retain_cannot_be_honoured_the_claim_says_so()
    {
        var database = DatabaseOf("{apiVersion: postgresql.cnpg.io/v1, kind: Cluster}", isNamespaced: true);

        Assert.Contains(
            "Retain cannot be honoured: 'server' (Cluster) is deleted with the claim",
            database.Apply().Condition("Accepted").Message);
    }

    private static Blueprint DatabaseOf(string server, bool isNamespaced = false) =>
        new($"resources: [{{name: server, base: {server}}}]", "{deletionPolicy: Retain}")
        {
            Kind = Api.PostgresDatabase,
            IsNamespaced = isNamespaced,
        };
}
