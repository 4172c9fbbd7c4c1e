using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Documents;

/// <summary>The expected values are what <c>kubectl label --local -o json</c> prints in version 1.32.</summary>
public sealed class KubectlReadingTests
{
    [Theory]
    [InlineData("a: |\n  \n  x\n", """{"a": "\nx\n"}""")]
    [InlineData("a: !!str |- # note\n   \n \n   x\n    \n   y\n", """{"a": "\n\nx\n \ny"}""")]
    [InlineData("a: |\n  \nb: 1\n", """{"a": "", "b": 1}""")]
    [InlineData("a: >+\n  \n   \nb: 1\n", """{"a": "\n\n", "b": 1}""")]
    [InlineData("a: |\n  \n  b: |\n    \n    c\n", """{"a": "\nb: |\n  \n  c\n"}""")]
    [InlineData("a: |2\n   \n  x\n", """{"a": " \nx\n"}""")]
    [InlineData("a: |\n  x", """{"a": "x\n"}""")]
    [InlineData("a: !!binary |\n  aG\n  k=\n", """{"a": "hi"}""")]
    [InlineData("a: !!binary 4oI=", """{"a": "\ufffd\ufffd"}""")]
    [InlineData("a: {b:, c: , d:}", """{"a": {"b:": null, "c": null, "d:": null}}""")]
    [InlineData("a: &k no\n*k : b?", """{"a": false, "false": "b?"}""")]
    public void A_value_is_read_as_kubectl_reads_it(string yaml, string json) =>
        Assert.Equal(JsonNode.Parse(json)!.ToJsonString(), Read(yaml, []).Single().Json.ToJsonString());

    [Theory]
    [InlineData("a: |\n     \n  x\n", "is not valid YAML")]
    [InlineData("a: |\n  \n  x\nb: *none", "f:4:4: error: this alias has no complete anchor")]
    [InlineData("a: [https://a.example/?b]", "f:1:5: error: kubectl misreads a ? between brackets")]
    [InlineData("a: {?b: c}", "f:1:5: error: kubectl misreads a ? between brackets")]
    [InlineData("a: &b:c d", "f:1:4: error: kubectl misreads this anchor")]
    [InlineData("a: !!binary '*'", "f:1:4: error: !!binary takes base64")]
    [InlineData("null: 1", "f:1:1: error: a field's name cannot be empty or null")]
    [InlineData("'false': 1\nno: 2", "f:2:1: error: false is already set on line 1; kubectl reads no as false")]
    public void What_kubectl_refuses_or_misreads_is_refused(string yaml, string expected)
    {
        var problems = new List<Problem>();

        Assert.Empty(Read(yaml, problems));
        Assert.Contains(expected, $"{Assert.Single(problems)}");
    }

    [Fact]
    public void A_line_of_spaces_does_not_lift_the_limit_on_nesting()
    {
        var problems = new List<Problem>();

        Read("\n \n" + new string('[', 1_000_000), problems);

        Assert.Contains("more than 50 levels", Assert.Single(problems).Message);
    }

    [Theory]
    [InlineData("no", "false")]
    [InlineData("on", "true")]
    [InlineData("y", "true")]
    [InlineData("017", "15")]
    [InlineData("1.10", "1.1")]
    [InlineData("1e3", "1000")]
    [InlineData("1234567.0", "1.234567e+06")]
    [InlineData("0.00001", "1e-05")]
    [InlineData("3.14159265358979", "3.1415927")]
    public void A_respelled_name_gets_a_warning(string key, string name)
    {
        var document = Read($"a:\n- {key}: 1", []).Single();

        Assert.Equal(name, document.Json["a"]![0].Fields().Single().Key);
        Assert.Equal(
            $"f:2:3: warning: a[0].{key}: kubectl reads this name as {name}; put it in quotes",
            $"{Assert.Single(RespelledKeys.In(document))}");
    }

    [Fact]
    public void A_name_that_keeps_its_spelling_gets_none()
    {
        var document = Read("{'no': 1, !!str on: 1, 80: 1, 1.5: 1, true: 1, 2026-01-01: 1}", []).Single();

        Assert.Equal(["no", "on", "80", "1.5", "true", "2026-01-01"], document.Json.Select(entry => entry.Key));
        Assert.Empty(RespelledKeys.In(document));
    }

    [Fact]
    public async Task A_region_named_no_is_not_the_one_that_the_claim_asks_for()
    {
        var files = Together(Settings("{regions: {no: {providerConfig: oslo}}}"), Database("region: 'no'"));

        var result = await Tool.PipeAsync(files, "validate", "-");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("<stdin>:3:22: warning: postgres.regions.no: kubectl reads this name as false", result.Output);
        Assert.Contains("error: spec.region: no is not a region here", result.Output);
    }

    [Fact]
    public async Task Only_our_documents_get_the_warning()
    {
        var ours = Composition("ours", "resources: [{name: a, base: {apiVersion: v1, kind: ConfigMap, data: {y: a}}}]");
        var files = Together(
            "on: push\njobs: {}\n",
            Composition("theirs", "pipeline: [{step: a, functionRef: {name: other}, input: {off: 1}}]"),
            ours,
            Database("{compositionRef: {name: ours}, deletionPolicy: Delete}")
                .Replace("  namespace:", "  labels: {n: a}\n  namespace:"));

        var result = await Tool.PipeAsync(files, "validate", "-");

        Assert.Equal((0, "1 claim: 0 errors, 2 warnings.\n"), (result.ExitCode, result.Error));
        Assert.Contains("warning: spec.resources[0].base.data.y:", result.Output);
        Assert.Contains("warning: metadata.labels.n:", result.Output);
        Assert.Contains("warning: spec.resources[0].base.data.y:", (await Tool.PipeAsync(ours, "convert", "-")).Error);
    }

    [Fact]
    public void Helm_respells_names_too_but_does_not_end_the_last_line()
    {
        var problems = new List<Problem>();

        var values = YamlReader.ReadAsHelm(new TextFile("values.yaml", "on: 1\nb: |\n  x"), problems).Single();

        Assert.Equal("""{"true":1,"b":"x"}""", values.Json.ToJsonString());
        Assert.Empty(problems);
    }

    [Fact]
    public async Task A_null_at_the_top_of_a_patch_removes_the_field()
    {
        var plain = await Tool.PipeAsync(Database(), "render", "-");
        var patch = Settings("{tiers: {small: {clusterPatch: {affinity: null}}}}");

        var patched = await Tool.PipeAsync(Together(patch, Database()), "render", "-");

        Assert.Equal((0, ""), (patched.ExitCode, patched.Error));
        Assert.Contains(" affinity:", plain.Output);
        Assert.DoesNotContain(" affinity:", patched.Output);
    }

    private static IReadOnlyList<Document> Read(string text, List<Problem> problems) =>
        YamlReader.Read(new TextFile("f", text), problems);
}
