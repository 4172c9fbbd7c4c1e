using System.Text;
using System.Text.Json.Nodes;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Rendering;

public sealed class RenderTests : IDisposable
{
    private const string Step = "step: a, functionRef: {name: openova-io-function-compose}";
    private const string Version16 =
        "input: {apiVersion: fn.compose.openova.io/v1alpha1, kind: Settings, postgres: {defaultVersion: 16}}";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("claims")]
    [InlineData("namespaced")]
    public async Task Observed_resources_and_secrets_lead_to_the_url(string flavour)
    {
        var claim = folder.Write("claim.yaml", Database("writeConnectionSecretToRef: {name: db}"));
        var objects = new JsonArray();
        for (var round = 0; round < 2; round++)
        {
            var observed = folder.Write(
                "observed.json",
                new JsonObject { ["kind"] = "List", ["items"] = objects }.ToJsonString());
            var result = await Tool.RunAsync("render", claim, "--flavour", flavour, "-o", observed);
            objects = [.. Yaml.ParseAll(result.Output).Select(AsReady)];
            objects.Add(Secret(objects[0]!["status"]!["passwordSecret"], "{password: a/b}"));
            objects.Add(Secret(objects[0]!["status"]!["certificateSecret"], "{ca.crt: pem}"));
        }

        var secret = objects.Single(found => $"{found!["metadata"]!["name"]}" == "db")!;
        Assert.StartsWith(
            "postgresql://app:a%2Fb@blog-",
            Encoding.UTF8.GetString(Convert.FromBase64String($"{secret["data"]!["url"]}")));

        static JsonNode Secret(JsonNode? name, string data) =>
            Yaml.Parse($"{{apiVersion: v1, kind: Secret, metadata: {{name: {name}, namespace: team-a}}, stringData: {data}}}");

        static JsonNode AsReady(JsonNode found)
        {
            (found["status"] ??= new JsonObject())["conditions"] = Yaml.Parse("[{type: Ready, status: 'True'}]");
            return found;
        }
    }

    [Fact]
    public async Task A_change_that_is_held_back_prints_the_rest_and_fails()
    {
        var observed = folder.Write("observed.yaml", (await Tool.PipeAsync(Database("tier: large"), "render", "-")).Output);

        var result = await Tool.PipeAsync(Database("tier: small"), "render", "-", "--observed", observed);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("size: 200Gi", result.Output);
        Assert.StartsWith("<stdin>:7:3: error: spec.tier: the volume stays at 200Gi", result.Error);
    }

    [Fact]
    public async Task A_rendered_xr_renders_like_its_claim()
    {
        var first = await Tool.PipeAsync(Database(), "render", "-");

        Assert.Equal(first, await Tool.PipeAsync(first.Output, "render", "-"));
    }

    [Fact]
    public async Task A_siblings_endpoint_arrives_through_the_requirements_loop()
    {
        var both = Together(
            Database("backend: external\nexternal: {claimRef: {name: orders}}"),
            Database("database: orders", "orders"));

        var objects = Yaml.ParseAll((await Tool.PipeAsync(both, "render", "-")).Output);

        Assert.Equal("orders", $"{objects[0]["status"]!["database"]}");
    }

    [Fact]
    public async Task A_composition_among_the_inputs_is_used_and_other_functions_are_named()
    {
        var composition = Composition(
            "mine",
            $"pipeline: [{{{Step}, {Version16}}}, {{step: ready, functionRef: {{name: auto-ready}}}}]");

        var result = await Tool.PipeAsync(Together(composition, Database()), "render", "-");

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("postgresql:16-", result.Output);
        Assert.Contains("warning: spec.pipeline: steps that call other functions are left out here: ready", result.Error);
    }

    [Fact]
    public async Task Of_two_compositions_the_claim_must_choose()
    {
        var both = Together(
            Composition("old", $"pipeline: [{{{Step}, {Version16}}}]"),
            Composition("new", $"pipeline: [{{{Step}}}]"));

        Assert.Contains("could apply", (await Tool.PipeAsync(Together(both, Database()), "render", "-")).Error);
        Assert.Contains(
            "postgresql:17-",
            (await Tool.PipeAsync(Together(both, Database("compositionRef: {name: new}")), "render", "-")).Output);
        Assert.Equal(1, (await Tool.PipeAsync(Together(both, Database("compositionRef: {name: none}")), "render", "-")).ExitCode);
    }

    [Fact]
    public async Task Each_clusters_folder_gets_its_own_settings()
    {
        foreach (var (cluster, version) in new[] { ("a", 15), ("b", 16) })
        {
            folder.Write($"{cluster}/platform/settings.yaml", Settings($"{{defaultVersion: {version}}}"));
            folder.Write($"{cluster}/apps/claim.yaml", Database(name: cluster));
        }

        var objects = Yaml.ParseAll((await Tool.RunAsync("render", folder.Root)).Output);

        Assert.Equal(["15", "16"], objects.Select(found => found["status"]?["version"]?.ToString()).OfType<string>());
    }

    [Fact]
    public async Task A_blueprints_own_kind_gets_the_defaults_of_its_xrd()
    {
        const string Files = """
            apiVersion: apiextensions.crossplane.io/v2
            kind: CompositeResourceDefinition
            spec:
              group: a.example
              names: {kind: Bucket}
              versions:
                - name: v1
                  schema: {openAPIV3Schema: {properties: {spec: {properties: {size: {type: integer, default: 5}}}}}}
            ---
            apiVersion: apiextensions.crossplane.io/v1
            kind: Composition
            spec:
              compositeTypeRef: {apiVersion: a.example/v1, kind: Bucket}
              resources: [{name: s3, base: {apiVersion: b.example/v1, kind: Store, spec: {quota: {from: spec.size}}}}]
            ---
            {apiVersion: a.example/v1, kind: Bucket, metadata: {name: b}, spec: {}}
            """;

        var store = Yaml.ParseAll((await Tool.PipeAsync(Files, "render", "-", "-n", "photos")).Output)[1];

        Assert.Equal(("photos", "5"), ($"{store["metadata"]!["namespace"]}", store["spec"]!["quota"]!.ToJsonString()));
    }

    [Theory]
    [InlineData("claims", "XPostgresDatabase")]
    [InlineData("namespaced", "PostgresDatabase")]
    public async Task A_converted_composition_renders_the_same(string flavour, string kind)
    {
        var example = Repository.PathOf("examples/resources");

        var converted = (await Tool.RunAsync("convert", example, "--flavour", flavour)).Output;

        Assert.Equal(kind, $"{Yaml.Parse(converted)["spec"]!["compositeTypeRef"]!["kind"]}");
        Assert.Equal(
            await Tool.RunAsync("render", example, "--flavour", flavour),
            await Tool.PipeAsync(converted, "render", "-", $"{example}/database.yaml", "--flavour", flavour));
        Assert.Equal(converted, (await Tool.PipeAsync(converted, "convert", "-", "--flavour", flavour)).Output);
    }

    [Theory]
    [InlineData("claims")]
    [InlineData("namespaced")]
    [NeedsUpstreamData]
    public async Task Crossplane_accepts_a_converted_composition(string flavour)
    {
        var converted = await Tool.RunAsync("convert", Repository.PathOf("examples/resources"), "--flavour", flavour);

        UpstreamSchemas.Check(Yaml.Parse(converted.Output));
    }

    [Theory]
    [InlineData(2, "does not exist", "render", "/nowhere")]
    [InlineData(2, "--help", "render")]
    [InlineData(2, "namespaced", "render", "-", "--flavour", "v2")]
    [InlineData(2, "--namespace", "render", "-", "-n", "A")]
    [InlineData(1, "is empty", "render", "-")]
    public async Task Wrong_usage_is_explained(int status, string words, params string[] arguments)
    {
        var result = await Tool.RunAsync(arguments);

        Assert.Equal((status, ""), (result.ExitCode, result.Output));
        Assert.Contains(words, result.Error);
    }

    [Fact]
    public async Task One_bad_claim_prints_nothing_of_the_others()
    {
        var result = await Tool.PipeAsync(Together(Database(), Subdomain("www")), "render", "-");

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
    }
}
