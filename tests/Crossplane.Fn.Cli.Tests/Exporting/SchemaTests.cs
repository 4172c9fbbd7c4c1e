using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Exporting;

public sealed class SchemaTests : IDisposable
{
    private const string Xrd = """
        apiVersion: apiextensions.crossplane.io/v1
        kind: CompositeResourceDefinition
        spec:
          group: shop.example
          names: {kind: XBucket}
          claimNames: {kind: Bucket}
          versions:
          - name: v1
            schema:
              openAPIV3Schema:
                properties:
                  spec:
                    type: object
                    required: [size, class]
                    properties:
                      size: {type: integer, maximum: 9}
                      class: {type: string, default: cold}
                      extra: {type: object, x-kubernetes-preserve-unknown-fields: true}

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("claims", "dynadotpoolallocation postgresdatabase postgresqlinstance resources settings "
        + "xdynadotpoolallocation xpostgresdatabase xpostgresqlinstance")]
    [InlineData("namespaced", "dynadotpoolallocation postgresdatabase postgresqlinstance resources settings")]
    public async Task Each_kind_gets_a_file_that_is_valid_json_schema(string flavour, string kinds)
    {
        var files = (await WriteAsync(flavour)).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(kinds.Split(' ').Select(kind => $"{kind}_v1alpha1.json"), files.Select(Path.GetFileName).Order());
        Assert.All(files, file => Assert.True(MetaSchemas.Draft7.Evaluate(JsonElement.Parse(File.ReadAllText(file))).IsValid));
        Assert.All(files, file => Assert.DoesNotContain(@"\\z", File.ReadAllText(file)));
    }

    [Theory]
    [InlineData("claims")]
    [InlineData("namespaced")]
    public async Task The_examples_pass(string flavour)
    {
        await WriteAsync(flavour, Repository.PathOf("examples/site"));

        var examples = Directory.GetFiles(Repository.PathOf("examples"), $"expected-{flavour}.txt", SearchOption.AllDirectories)
            .SelectMany(file => Directory.GetFiles(Path.GetDirectoryName(file)!, "*.yaml"))
            .SelectMany(file => Yaml.ParseAll(File.ReadAllText(file)))
            .Where(example => $"{example["apiVersion"]}".Contains("compose.openova.io/", StringComparison.Ordinal))
            .ToList();

        Assert.True(examples.Count > 10);
        Assert.All(examples, example => Assert.True(Passes(example), example.ToJsonString()));
    }

    [Theory]
    [InlineData("claims", "tier: small", true)]
    [InlineData("claims", "teir: small", false)]
    [InlineData("claims", "pooler: {enabeld: true}", false)]
    [InlineData("claims", "pooler: {enabled: 'true'}", false)]
    [InlineData("claims", "{region: null, pooler: null, compositionUpdatePolicy: null}", true)]
    [InlineData("claims", "version: 17", true)]
    [InlineData("claims", "version: '17'", true)]
    [InlineData("claims", "version: 13", false)]
    [InlineData("claims", "version: '13'", false)]
    [InlineData("claims", "version: 17.5", false)]
    [InlineData("claims", "extensions: [citext, citext]", false)]
    [InlineData("claims", "extensions: [null]", false)]
    [InlineData("claims", "region: abcdefghijklmnopqrstu", false)]
    [InlineData("claims", "writeConnectionSecretToRef: {name: db}", true)]
    [InlineData("claims", "writeConnectionSecretToRef: {name: Db}", false)]
    [InlineData("claims", "writeConnectionSecretToRef: {name: null}", false)]
    [InlineData("claims", "compositionUpdatePolicy: manual", false)]
    [InlineData("claims", "crossplane: {compositionUpdatePolicy: Manual}", false)]
    [InlineData("namespaced", "crossplane: {compositionUpdatePolicy: Manual}", true)]
    [InlineData("namespaced", "compositionUpdatePolicy: Manual", false)]
    public Task A_spec_is_judged_as_validate_judges_it(string flavour, string spec, bool isValid) =>
        AssertBothSayAsync(isValid, Database(spec), flavour);

    [Theory]
    [InlineData("labels: {team: a}", true)]
    [InlineData("creationTimestamp: null", true)]
    [InlineData("lables: {team: a}", false)]
    [InlineData("labels: {team: 1}", false)]
    public Task So_is_metadata(string line, bool isValid) =>
        AssertBothSayAsync(isValid, Database().Replace("namespace: team-a", line));

    [Theory]
    [InlineData("{tiers: {big: {cpu: 2, clusterPatch: {anything: null}}}}", true)]
    [InlineData("{tiers: {big: {cpus: 2}}}", false)]
    public Task So_are_settings(string postgres, bool isValid) => AssertBothSayAsync(isValid, Settings(postgres));

    [Theory]
    [InlineData("[{name: a, base: {apiVersion: v1, kind: A, spec: {from: spec.region}}}]", true)]
    [InlineData("[{name: a, bsae: {}}]", false)]
    public async Task Resources_take_any_base(string resources, bool isValid)
    {
        await WriteAsync("claims");

        var input = $"{{apiVersion: fn.compose.openova.io/v1alpha1, kind: Resources, resources: {resources}}}";

        Assert.Equal(isValid, Passes(Yaml.Parse(input)));
    }

    [Theory]
    [InlineData("Bucket", "{size: 1, extra: {a: b}, compositeDeletePolicy: Foreground}", true)]
    [InlineData("XBucket", "{size: 1, claimRef: {name: a}}", true)]
    [InlineData("Bucket", "{size: 1, claimRef: {name: a}}", false)]
    [InlineData("Bucket", "{size: 10}", false)]
    [InlineData("Bucket", "{class: hot}", false)]
    public async Task An_xrd_among_the_paths_gets_schemas_too(string kind, string spec, bool isValid)
    {
        await Tool.PipeAsync(Xrd, "schema", "-", "--output", folder.Root);

        var claim = $"{{apiVersion: shop.example/v1, kind: {kind}, metadata: {{name: a}}, spec: {spec}}}";

        Assert.Equal(isValid, Passes(Yaml.Parse(claim)));
    }

    [Fact]
    public async Task Descriptions_are_kept()
    {
        await WriteAsync("claims");

        var xrd = Yaml.Parse(File.ReadAllText(Repository.PathOf("package/claims/postgres-database/definition.yaml")));
        var source = xrd["spec"]!["versions"]![0]!["schema"]!["openAPIV3Schema"]!;
        var written = JsonNode.Parse(File.ReadAllText(folder.PathOf("compose.openova.io/postgresdatabase_v1alpha1.json")))!;

        Assert.Equal(source["description"]!.ToString(), $"{written["description"]}");
        Assert.Equal(TierOf(source), TierOf(written));

        static string TierOf(JsonNode root) => root["properties"]!["spec"]!["properties"]!["tier"]!["description"]!.ToString();
    }

    [Theory]
    [InlineData("group: shop.example", "group: ../outside")]
    [InlineData("name: v1\n", "name: v1/../../../outside\n")]
    [InlineData("names: {kind: XBucket}", "")]
    public async Task An_xrd_whose_names_make_no_plain_path_is_left_out(string sound, string broken)
    {
        var result = await Tool.PipeAsync(Xrd.Replace(sound, broken), "schema", "-", "--output", folder.PathOf("out"));

        Assert.Contains("<stdin>:3:1: warning: spec: needs a valid group", result.Error);
        Assert.All(
            Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories),
            file => Assert.Contains("compose.openova.io", file));
    }

    [Theory]
    [InlineData("kind: ConfigMap", "No XRD in -.")]
    [InlineData("a: [", "is not valid YAML")]
    public async Task Paths_that_give_no_xrd_fail_and_write_nothing(string text, string expected)
    {
        var result = await Tool.PipeAsync(text, "schema", "-", "--output", folder.Root);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private async Task<ProcessResult> WriteAsync(string flavour, params string[] ownKinds)
    {
        var result = await Tool.RunAsync(["schema", .. ownKinds, "--output", folder.Root, "--flavour", flavour]);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        return result;
    }

    private async Task AssertBothSayAsync(bool isValid, string document, string flavour = "claims")
    {
        await WriteAsync(flavour);
        var validated = await Tool.PipeAsync(document, "validate", "-", "--flavour", flavour);

        Assert.Equal((isValid, isValid), (Passes(Yaml.Parse(document)), validated.ExitCode == 0));
    }

    // Finds the file as kubeconform does.
    private bool Passes(JsonNode document)
    {
        var apiVersion = $"{document["apiVersion"]}".Split('/');
        var file = folder.PathOf($"{apiVersion[0]}/{$"{document["kind"]}".ToLowerInvariant()}_{apiVersion[1]}.json");
        return JsonSchema.FromText(File.ReadAllText(file)).Evaluate(JsonSerializer.SerializeToElement(document)).IsValid;
    }
}
