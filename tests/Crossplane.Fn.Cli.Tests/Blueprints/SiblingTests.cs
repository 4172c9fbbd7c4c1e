using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class SiblingTests : IDisposable
{
    private readonly Sample sample = new();

    public SiblingTests() => sample.Spec("""
        configSchema: {properties: {postgres: {}}}
        depends: [{blueprint: bp-postgres, alias: db, when: "{{ .config.postgres.mode == 'embedded' }}"}]
        """);

    private static string Case => Repository.PathOf("tests/Crossplane.Fn.Cli.Tests/Blueprints/Cases/sibling-ref");

    public void Dispose() => sample.Dispose();

    [Fact]
    public async Task Validate_refuses_a_claimRef_that_names_an_Application()
    {
        var (status, output, _) = await Tool.RunAsync("validate", Case);

        Assert.Equal(1, status);
        Assert.Contains("claimRef.name: shop is an Application, and its claim is PostgresDatabase shop-db", output);
    }

    [Fact]
    public async Task Validate_only_warns_of_a_claim_that_may_be_elsewhere()
    {
        var (status, output, _) = await Tool.RunAsync("validate", $"{Case}/blog.yaml");

        Assert.Equal(0, status);
        Assert.Contains("warning: spec.external.claimRef.name: these files have no PostgresDatabase shop", output);
    }

    [Fact]
    public async Task What_is_resolved_among_its_siblings_is_valid()
    {
        var (_, claim, error) = await ResolveAsync("shop", "--siblings", Case);

        var (status, findings, _) = await Tool.PipeAsync(claim, "validate", "-", $"{Case}/shop.yaml");

        Assert.Equal((0, "", ""), (status, error, findings));
        Assert.Equal("blog-db", $"{Sample.Parse(claim)[0].At("metadata", "name")}");
    }

    [Fact]
    public async Task Without_siblings_a_ref_names_a_claim()
    {
        var (status, output, error) = await ResolveAsync("main");

        Assert.Equal((0, "main"), (status, $"{Sample.Parse(output)[0].At("spec", "external", "claimRef", "name")}"));
        Assert.Contains("postgres.ref is taken to name the claim main", error);
    }

    [Theory]
    [InlineData("shop", "{name: shop-db}")]
    [InlineData("shop-audit", "{name: shop-audit}")]
    [InlineData("main", "{name: main}")]
    [InlineData("api", "{name: api-store, kind: PostgresqlInstance}")]
    public async Task Finds_the_claim_that_is_meant(string name, string expected)
    {
        var (_, output, _) = await ResolveAsync(name, "--siblings", WriteSiblings(), "--namespace", "sites");
        Sample.AssertSame(expected, Sample.Parse(output)[0].At("spec", "external", "claimRef"));
    }

    [Theory]
    [InlineData("shpo", "no Application with a database, and no claim, has that name")]
    [InlineData("wiki", "for the namespace sites")]
    [InlineData("crm", "which has the claims crm-a, crm-b; name one")]
    [InlineData("blog", "is this claim itself")]
    public async Task Refuses_a_ref_that_leads_to_no_one_claim(string name, string message)
    {
        var (status, output, error) = await ResolveAsync(name, "--siblings", WriteSiblings(), "--namespace", "sites");

        Assert.Equal((1, ""), (status, output));
        Assert.Contains(message, error);
    }

    private Task<ProcessResult> ResolveAsync(string name, params string[] options) =>
        sample.ResolveAsync($"postgres: {{mode: external, ref: {name}}}", ["--name", "blog", "--only", "claims", .. options]);

    private string WriteSiblings()
    {
        void Write(string name, string application, string kind = "PostgresDatabase", string space = "sites") =>
            sample.Folder.Write($"apps/{name}.yaml", $$"""
                apiVersion: compose.openova.io/v1alpha1
                kind: {{kind}}
                metadata: {name: {{name}}, namespace: {{space}}, labels: {app.kubernetes.io/instance: {{application}} } }
                """);

        Write("shop-audit", "shop");
        Write("shop-db", "shop");
        Write("main", "other");
        Write("main-db", "main");
        Write("api-store", "api", kind: "PostgresqlInstance");
        Write("wiki-db", "wiki", space: "docs");
        Write("crm-a", "crm");
        Write("crm-b", "crm");
        Write("blog-db", "blog");
        sample.Folder.Write("apps/template.yaml", "{{ if .Values.a }}: [");
        return sample.Folder.PathOf("apps");
    }
}
