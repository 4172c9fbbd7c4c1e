using Crossplane.Fn.Preview.GitOps;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Repositories;

public sealed class VariableTests
{
    [Theory]
    [InlineData("${host}", "shop.eu.example")]
    [InlineData("$host $${host}", "$host ${host}")]
    [InlineData("${unset}", "")]
    [InlineData("${unset:=10Gi}", "10Gi")]
    [InlineData("${unset:-${host}}", "shop.eu.example")]
    [InlineData("${host:=other}", "shop.eu.example")]
    [InlineData("${#host}", "15")]
    [InlineData("${host^}", "Shop.eu.example")]
    [InlineData("${host^^}", "SHOP.EU.EXAMPLE")]
    [InlineData("${host:5}", "eu.example")]
    [InlineData("${host:5:2}", "eu")]
    [InlineData("${host#*.}", "eu.example")]
    [InlineData("${host##*.}", "example")]
    [InlineData("${host%.*}", "shop.eu")]
    [InlineData("${host%%.*}", "shop")]
    [InlineData("${host/./-}", "shop-eu.example")]
    [InlineData("${host//./-}", "shop-eu-example")]
    [InlineData("${host/#shop/blog}", "blog.eu.example")]
    [InlineData("${host/%example/test}", "shop.eu.test")]
    public void An_expression_means_what_it_means_to_flux(string text, string expected) =>
        Assert.Equal(expected, Envsubst.Expand(text, (name, _) => name == "host" ? "shop.eu.example" : ""));

    [Theory]
    [InlineData("version: ${a}", "a: '16'", 0, "0 warnings")]
    [InlineData("extensions: ${a}", "a: '[vector, pgaudit]'", 0, "0 warnings")]
    [InlineData("region: \"${a}\"", "a: 'no'", 1, "ks.yaml:7:29: error: spec.region: must be text")]
    [InlineData("tier: ${b}", "a: small", 0, "db.yaml:7:3: warning: spec.tier: ${b} is not set")]
    [InlineData("tier: ${a}", "", 1, "db.yaml:7:3: error: spec.tier")]
    public async Task A_value_is_read_as_yaml_where_it_lands(string spec, string variables, int status, string expected)
    {
        using var request = new PullRequest().Has("app/db.yaml", Database(spec)).Has("ks.yaml", $$"""
            apiVersion: kustomize.toolkit.fluxcd.io/v1
            kind: Kustomization
            metadata: {name: app}
            spec:
              path: ./app
              sourceRef: {kind: GitRepository, name: flux-system}
              postBuild: {substitute: { {{variables}} } }
            """);

        (await request.ValidateAsync()).Says(status, expected);
    }

    [Fact]
    public async Task A_script_in_a_composition_keeps_its_variables()
    {
        const string Script = "{apiVersion: v1, kind: ConfigMap, data: {run: 'cd ${HOME}'}}";
        var composition = Composition("own", $"resources: [{{name: a, base: {Script}}}]");

        var result = await Tool.PipeAsync(Together(Database("deletionPolicy: Delete"), composition), "render", "-");

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        Assert.Contains("run: cd ${HOME}", result.Output);
    }
}
