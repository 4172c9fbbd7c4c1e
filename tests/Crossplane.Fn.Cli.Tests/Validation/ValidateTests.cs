using System.Text.Json.Nodes;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Validation;

public sealed class ValidateTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("teir: small", "7:3: error: spec.teir: is not a known field; did you mean tier?")]
    [InlineData("size: 5Gi", "7:3: error: spec.size: is not a known field; did you mean storage.size?")]
    [InlineData("tier: Large", "7:3: error: spec.tier: must be one of small, medium, large; did you mean large?")]
    [InlineData("region: no", "7:3: error: spec.region: must be text, but YAML reads no as a boolean; put it in quotes")]
    [InlineData(
        "storage:\n  size: 10GB",
        "8:5: error: spec.storage.size: is not in the right form. A Kubernetes quantity with a unit")]
    [InlineData("database: \"shop\\n\"", "7:3: error: spec.database: is not in the right form")]
    [InlineData("version: 17.4", "7:3: error: spec.version: must be a whole number or text")]
    [InlineData("version: 13", "7:3: error: spec.version: must be at least 14")]
    [InlineData("pooler: true", "7:3: error: spec.pooler: must be an object with enabled, poolMode")]
    [InlineData("extensions: [a, a]", "7:19: error: spec.extensions[1]: is in the list twice")]
    [InlineData("restore: {time: '2026-05-01T10:00:00Z'}", "7:3: error: spec.restore: needs a source; add claimRef or archive")]
    [InlineData("restore: {archive: a, time: '2026-02-30T10:00:00Z'}", "7:25: error: spec.restore.time: must be a time that")]
    [InlineData("restore: {archive: a, time: '2026-05-01 10:00'}", "7:25: error: spec.restore.time: is not in the right form")]
    [InlineData(
        "postgresql:\n  parameters:\n    a.b: 9007199254740993",
        "9:7: error: spec.postgresql.parameters.a.b: is past 2^53")]
    [InlineData(
        "postgresql:\n  parameters:\n    port: 1",
        "9:7: error: spec.postgresql.parameters.port: belongs to the operator")]
    [InlineData("backend: shared\ntier: large", "8:3: error: spec.tier: backend shared cannot honour this")]
    [InlineData("", "6:1: error: spec: is missing. Every field is optional: spec: {}")]
    public async Task A_mistake_is_reported_with_its_place_field_and_remedy(string spec, string expected)
    {
        var result = await Tool.PipeAsync(Database(spec), "validate", "-");

        Assert.Equal((1, "1 claim: 1 error, 0 warnings.\n"), (result.ExitCode, result.Error));
        Assert.Contains(expected, result.Output);
    }

    [Theory]
    [InlineData("kind: PostgresDatabase", "kind: PostgresDatabse", "did you mean PostgresDatabase?")]
    [InlineData("openova.io", "openova.com", "apiVersion: must be compose.openova.io/v1alpha1")]
    [InlineData("v1alpha1", "v1", "apiVersion: must be compose.openova.io/v1alpha1")]
    [InlineData("name: blog", "name: My_Blog", "metadata.name: is not in the right form")]
    public async Task A_claim_that_is_nearly_ours_is_not_passed_over(string right, string wrong, string expected) =>
        Assert.Contains(expected, (await Tool.PipeAsync(Database().Replace(right, wrong), "validate", "-")).Output);

    [Fact]
    public async Task Files_that_are_not_ours_are_passed_over()
    {
        folder.Write("apps/db.yaml", Database());
        folder.Write("chart/Chart.yaml", "name: c");
        folder.Write("chart/templates/app.yaml", "{{- if .Values.app }}\nkind: Deployment\n{{- end }}");
        folder.Write("broken.yaml", "a: [");
        folder.Write("empty.yaml", "");
        folder.Write(
            "other.yaml",
            "{apiVersion: compose.openova.io/v1alpha1, kind: HetznerServer}\n---\n{apiVersion: a.example/v1, kind: "
                + "PostgresDatabase}");
        folder.Write(".git/old.yaml", Database("teir: x"));
        Directory.CreateSymbolicLink(folder.PathOf("apps/loop"), folder.Root);

        Assert.Equal(new ProcessResult(0, "", "1 claim: 0 errors, 0 warnings.\n"), await Tool.RunAsync("validate", folder.Root));
    }

    [Fact]
    [NeedsKustomize]
    public async Task A_kustomization_gives_the_namespace_and_its_patches_are_no_claims()
    {
        foreach (var team in new[] { "a", "b" })
        {
            folder.Write(
                $"{team}/kustomization.yaml",
                $"namespace: {team}\nresources: [db.yaml]\npatches: [{{path: patch.yaml}}]");
            folder.Write(
                $"{team}/db.yaml",
                Database("writeConnectionSecretToRef: {name: db}").Replace("  namespace: team-a\n", ""));
            folder.Write($"{team}/patch.yaml", Database("region: null").Replace("  namespace: team-a\n", ""));
        }

        Assert.Equal("2 claims: 0 errors, 0 warnings.\n", (await Tool.RunAsync("validate", folder.Root)).Error);
    }

    [Theory]
    [InlineData("-", "<stdin>:1:1: error: is empty; did the command before the pipe fail?")]
    [InlineData("empty.yaml", "empty.yaml:1:1: error: holds no YAML or JSON object")]
    [InlineData("", ":1:1: error: holds no YAML or JSON object")]
    public async Task Empty_input_is_an_error(string path, string expected)
    {
        folder.Write("empty.yaml", "# Nothing yet.");

        var result = await Tool.RunAsync("validate", path == "-" ? path : folder.PathOf(path));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(expected, result.Output);
    }

    [Theory]
    [InlineData("apiextensions.crossplane.io/v1", "Compositon", "kind: is not a known kind; did you mean Composition?")]
    [InlineData("apiextension.crossplane.io/v1", "Composition", "apiVersion: must be apiextensions.crossplane.io/v1")]
    [InlineData("compose.openova.io/v1alpha1", "Database", "kind: is not a known kind")]
    [InlineData("kustomize.toolkit.fluxcd.io/v1", "kustomization", "did you mean Kustomization?")]
    [InlineData("fn.compose.openova.io/v1alpha1", "Config", "kind: is not a known kind")]
    public async Task An_unknown_kind_is_an_error(string apiVersion, string kind, string expected) =>
        Assert.Contains(expected, (await Tool.PipeAsync($"{{apiVersion: {apiVersion}, kind: {kind}}}", "validate", "-")).Output);

    [Theory]
    [InlineData("kind: Settings", "kind: Setings")]
    [InlineData("fn.compose", "compose")]
    [InlineData("{tiers", "[tiers")]
    public async Task Settings_that_are_not_recognised_get_no_claim_blamed(string right, string wrong)
    {
        folder.Write("settings.yaml", Settings("{tiers: {own: {cpu: 2}}}").Replace(right, wrong));
        folder.Write("db.yaml", Database("tier: own"));

        var result = await Tool.RunAsync("validate", folder.Root);

        Assert.Contains("settings.yaml:", Assert.Single(result.Output.TrimEnd().Split('\n')));
    }

    [Theory]
    [InlineData("{limits: null}", "data: {}", true)]
    [InlineData("{$literal: {limits: null}}", "limits: null", false)]
    public async Task A_null_in_a_base_is_kept_or_named(string data, string expected, bool isNamed)
    {
        var resource = $"{{apiVersion: a.example/v1, kind: A, data: {data}}}";
        var composition = Composition("own", $"resources: [{{name: a, base: {resource}}}]");

        var result = await Tool.PipeAsync(Together(Database(), composition), "render", "-");

        Assert.Contains(expected, result.Output);
        Assert.Equal(isNamed, result.Error.Contains("base.data.limits: is null, so it is left out", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Strict_fails_for_a_warning()
    {
        var claim = Database("storage: {size: '${size}'}");

        Assert.Equal(0, (await Tool.PipeAsync(claim, "validate", "-")).ExitCode);
        Assert.Equal(1, (await Tool.PipeAsync(claim, "validate", "--strict", "-")).ExitCode);
        Assert.Equal(0, (await Tool.PipeAsync(Database(), "validate", "--strict", "-")).ExitCode);
    }

    [Fact]
    public async Task Every_problem_of_every_file_is_reported_at_once()
    {
        folder.Write("a.yaml", Together(Database("teir: a\nversion: 9"), Subdomain("www")));
        folder.Write("b.yaml", Database("tier: [small"));
        folder.Write("c.yaml", Settings("{image: 'pg:latest'}"));

        var lines = (await Tool.RunAsync("validate", folder.Root)).Output.TrimEnd().Split('\n');

        Assert.Equal(
            ["a.yaml:7", "a.yaml:8", "a.yaml:17", "b.yaml:8", "c.yaml:3"],
            lines.Select(line => string.Join(':', Path.GetFileName(line.Split(": ")[0]).Split(':')[..2])));
    }

    [Fact]
    public async Task One_subdomain_or_one_secret_cannot_be_claimed_twice()
    {
        const string Secret = "writeConnectionSecretToRef: {name: db}";

        var result = await Tool.PipeAsync(
            Together(Subdomain(), Subdomain(name: "again", more: Secret), Database(Secret)),
            "validate",
            "-");

        Assert.Contains("acme.pool.example is also claimed by DynadotPoolAllocation team-a/dns at <stdin>:8:5", result.Output);
        Assert.Contains("Secret team-a/db is already written by DynadotPoolAllocation team-a/again", result.Output);
    }

    [Theory]
    [InlineData(16, 0)]
    [InlineData(17, 1)]
    [InlineData(50, 0, "--layout", "compact")]
    [InlineData(51, 1, "--layout", "compact")]
    [InlineData(51, 0, "--dns-host", "powerdns")]
    [InlineData(51, 0, "--layout", "delegated")]
    public async Task A_dynadot_zone_holds_only_so_many_names(int count, int status, params string[] options)
    {
        var claims = Together([.. Enumerable.Range(0, count).Select(index => Subdomain($"n{index}", $"n{index}"))]);

        Assert.Equal(status, (await Tool.PipeAsync(claims, ["validate", "-", .. options])).ExitCode);
    }

    [Fact]
    public async Task Json_and_annotations_carry_the_same_problem_safely()
    {
        var path = folder.Write("a,b.yaml", Database("\"x%\\n::error::y\": 1"));

        var problem = JsonNode.Parse((await Tool.RunAsync("validate", path, "--output", "json")).Output)!["problems"]![0]!;
        var annotation = (await Tool.RunAsync("validate", path, "--output", "github")).Output;

        Assert.Equal(
            (path, 7, 3, "error"),
            ($"{problem["file"]}", (int)problem["line"]!, (int)problem["column"]!, $"{problem["severity"]}"));
        Assert.StartsWith($"::error file={folder.Root}/a%2Cb.yaml,line=7,col=3::spec.x%25%0A::error::y: is not", annotation);
        Assert.Single(annotation.TrimEnd().Split('\n'));
    }

    [Fact]
    public async Task A_blueprints_composition_applies_only_to_claims_that_name_it()
    {
        folder.Write("gallery/compositions/db.yaml", File.ReadAllText(Repository.PathOf("examples/resources/composition.yaml")));
        folder.Write("apps/plain.yaml", Database());
        folder.Write("apps/naming.yaml", Database("compositionRef: {name: postgres-database.bp-gallery}", "gallery"));

        var line = Assert.Single((await Tool.RunAsync("validate", folder.Root)).Output.TrimEnd().Split('\n'));

        Assert.Contains("naming.yaml:6:1: error: spec.region: is not set", line);
    }
}
