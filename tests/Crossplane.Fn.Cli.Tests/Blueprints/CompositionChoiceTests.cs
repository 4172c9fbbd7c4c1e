using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class CompositionChoiceTests : IDisposable
{
    private const string Own = "compositionRef: {name: own.bp-app}";

    private readonly Sample sample = new();

    public CompositionChoiceTests() => AddComposition("own.bp-app", "PostgresDatabase");

    public void Dispose() => sample.Dispose();

    [Theory]
    [InlineData("", "", Own)]
    [InlineData("", "--flavour namespaced", $"crossplane: {{{Own}}}")]
    [InlineData("", "--composition default --flavour namespaced", "")]
    [InlineData("kind: PostgresqlInstance", "", "")]
    [InlineData("backend: external, external: {secretName: a}", "", "backend: external, external: {secretName: a}")]
    [InlineData("compositionRef: {name: a}", "", "compositionRef: {name: a}")]
    [InlineData("compositionRef: {name: a}", "--flavour namespaced", "crossplane: {compositionRef: {name: a}}")]
    [InlineData("crossplane: {compositionRef: {name: a}}", "", "crossplane: {compositionRef: {name: a}}")]
    [InlineData("compositionSelector: {matchLabels: {a: b}}", "", "compositionSelector: {matchLabels: {a: b}}")]
    public async Task Names_the_Composition_where_the_flavour_has_it(string values, string options, string expected)
    {
        var (_, output, _) = await ResolveAsync(values, options);
        Sample.AssertSame($"{{writeConnectionSecretToRef: {{name: app-db}}, {expected}}}", Sample.Parse(output)[0]["spec"]);
    }

    [Theory]
    [InlineData("claims")]
    [InlineData("namespaced")]
    public async Task The_claim_is_valid_beside_its_Composition(string flavour)
    {
        var (_, claim, error) = await ResolveAsync("", $"--flavour {flavour} --composition own.bp-app");

        var (status, findings, _) = await Tool.PipeAsync(
            claim, "validate", "-", sample.Folder.PathOf("app/compositions"), "--flavour", flavour);

        Assert.Equal((0, ""), (status, error));
        Assert.DoesNotContain("compositionRef", findings);
        Assert.Contains("name: own.bp-app", claim);
    }

    [Theory]
    [InlineData("claims", "name: legacy.bp-app")]
    [InlineData("namespaced", "name: own.bp-app")]
    public async Task Each_flavour_gets_the_Composition_of_its_kind(string flavour, string expected)
    {
        AddComposition("legacy.bp-app", "XPostgresDatabase");
        Assert.Contains(expected, (await ResolveAsync("", $"--flavour {flavour}")).Output);
    }

    [Fact]
    public async Task Does_not_choose_among_several()
    {
        AddComposition("other.bp-app", "PostgresDatabase");

        var (status, output, error) = await ResolveAsync("", "");

        Assert.Equal((0, null), (status, Sample.Parse(output)[0].At("spec", "compositionRef")));
        Assert.Contains("choose among other.bp-app, own.bp-app with --composition", error);
    }

    [Theory]
    [InlineData("", 0, "a database cannot move to another Composition")]
    [InlineData("--composition onw.bp-app", 2, "did you mean own.bp-app?")]
    public async Task Says_what_needs_a_second_look(string options, int expectedStatus, string message)
    {
        var (status, _, error) = await ResolveAsync("", options);

        Assert.Equal(expectedStatus, status);
        Assert.Contains(message, error);
    }

    private Task<ProcessResult> ResolveAsync(string values, string options)
    {
        sample.Spec($"depends: [{{blueprint: bp-postgres, alias: db, values: {{{values}}}}}]");
        return sample.ResolveAsync("", ["--only", "claims", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }

    private void AddComposition(string name, string kind) => sample.Write($"compositions/{name}.yaml", $$"""
        apiVersion: apiextensions.crossplane.io/v1
        kind: Composition
        metadata: {name: {{name}}}
        spec:
          compositeTypeRef: {apiVersion: compose.openova.io/v1alpha1, kind: {{kind}}}
          mode: Pipeline
          pipeline: [{step: compose, functionRef: {name: openova-io-function-compose} }]
        """);
}
