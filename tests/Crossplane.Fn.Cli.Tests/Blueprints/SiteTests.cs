using System.Text.Json.Nodes;
using Crossplane.Fn.Cli.Tests.Repositories;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

/// <summary>examples/site, and the mistakes that its author and its users could make.</summary>
public sealed class SiteTests
{
    private const string Deleting = "site.yaml >>   deletionPolicy: Delete";
    private const string Large = "site.yaml >>   size: l";
    private const string Latest = "definition-claims.yaml: \"!self.endsWith(':latest')\" => ";
    private const string Direct = "db.yaml >> {apiVersion: compose.openova.io/v1alpha1, kind: PostgresDatabase, "
        + "metadata: {name: db, namespace: team-a}, spec: {writeConnectionSecretToRef: {name: shop-db}}}";

    private static readonly string Example = Repository.PathOf("examples/site");
    private static readonly string[] Flavours = ["claims", "namespaced"];

    [Fact]
    public async Task The_Composition_is_short_and_valid_in_both_flavours()
    {
        foreach (var flavour in Flavours)
        {
            (await Tool.RunAsync("validate", Example, "--strict", "--flavour", flavour)).Says(0, "1 claim: 0 errors, 0 warnings");
        }

        Assert.InRange((await File.ReadAllLinesAsync($"{Example}/composition.yaml")).Length, 1, 79);
    }

    [Theory]
    [InlineData("claims", "XSite")]
    [InlineData("namespaced", "Site")]
    public async Task The_converted_Composition_renders_the_same(string flavour, string kind)
    {
        var converted = (await Tool.RunAsync("convert", Example, "--flavour", flavour)).Output;
        var definition = $"{Example}/definition-{flavour}.yaml";

        var result = await Tool.PipeAsync(converted, "render", "-", $"{Example}/site.yaml", definition);

        Assert.Equal(kind, $"{Yaml.Parse(converted)["spec"]!["compositeTypeRef"]!["kind"]}");
        Assert.Equal(await File.ReadAllTextAsync($"{Example}/expected-{flavour}.txt"), result.Output);
    }

    [Theory]
    [InlineData("claims")]
    [InlineData("namespaced")]
    public async Task The_application_is_rendered_once_its_name_is_observed(string flavour)
    {
        var live = Yaml.ParseAll(await File.ReadAllTextAsync($"{Example}/expected-{flavour}.txt"));
        live.Single(found => $"{found["kind"]}".EndsWith("DynadotPoolAllocation", StringComparison.Ordinal))["status"] =
            new JsonObject { ["fqdn"] = "acme.pool.example" };
        var observed = string.Join("\n---\n", live.Select(found => found.ToJsonString()));

        var result = await Tool.PipeAsync(observed, "render", Example, "--observed", "-", "--flavour", flavour);

        result.Says(0, "value: www.acme.pool.example");
        result.Says(0, "url: https://www.acme.pool.example");
    }

    [Theory]
    [InlineData("", "site.yaml: shop:1.0 => shop:1.1", 0, "0 created, 1 changed, 0 deleted")]
    [InlineData("", "site.yaml: acme => other", 1, "'dns' of Site team-a/shop: REFUSED spec.parameters.subdomain")]
    [InlineData(Large, "site.yaml: size: l => size: s", 1, "'db' of Site team-a/shop: REFUSED spec.tier")]
    [InlineData("", Deleting, 0, "'db' of Site team-a/shop: Retain turns to Delete")]
    [InlineData("", "rm site.yaml", 0, "is deleted, and its data is retained")]
    [InlineData(Deleting, "rm site.yaml", 1, "Site team-a/shop: DESTROYS ITS DATA")]
    [InlineData(Deleting, "rm site.yaml", 1, "Site team-a/shop: RELEASES THE NAME")]
    [InlineData("", "site.yaml: name: shop => name: store", 1, "A NEW, EMPTY DATABASE")]
    [InlineData("", "composition.yaml: name: db\n => name: db\n      includeWhen: 'false'\n", 1, "would drop 'db'")]
    [InlineData(
        Deleting,
        "composition.yaml: name: db\n => name: db\n      includeWhen: 'false'\n      holds: nothing\n",
        1,
        "DESTROYS ITS DATA")]
    [InlineData("", "composition.yaml: 192.0.2.10 => 192.0.2.11", 0, "loadBalancerIP: \"192.0.2.11\"")]
    [InlineData(
        "",
        "composition.yaml: kind: PostgresDatabase => kind: PostgresDatabase\n        metadata: {name: two}",
        1,
        "cannot be renamed")]
    public async Task A_plan_judges_the_children_as_if_they_were_written(string before, string edits, int status, string words)
    {
        using var change = new PullRequest(Example).After(before).Makes(edits);

        foreach (var flavour in Flavours)
        {
            (await change.DiffAsync("--flavour", flavour)).Says(status, words);
        }
    }

    [Theory]
    [InlineData("composition.yaml: [spec.size] => [spec.sise]", 1, "composition.yaml:14:18: error")]
    [InlineData(
        "composition.yaml: [spec.size] => [spec.sise]",
        1,
        "reads spec.sise, but the XRD has no sise there; did you mean size?")]
    [InlineData("composition.yaml: [spec.size] => [spec.size", 1, "ends too early")]
    [InlineData("composition.yaml: status.fqdn => status.fqnd", 1, "did you mean fqdn?")]
    [InlineData("composition.yaml: resources.dns => resources.dsn", 1, "did you mean dns?")]
    [InlineData("composition.yaml:     url: { =>     uri: {", 1, "cannot be written: the XRD has no uri there")]
    [InlineData("composition.yaml: 192.0.2.10 => {$cel: resources.app.status.ip}", 1, "dns waits for app waits for dns")]
    [InlineData("composition.yaml: 192.0.2.10 => {$cel: resources.db.status.host}", 0, "0 errors, 0 warnings")]
    [InlineData("composition.yaml: 192.0.2.10 => 192.0.2", 1, "composition.yaml:26:13: error: spec.parameters.loadBalancerIP")]
    [InlineData("composition.yaml:   tier: =>   teir:", 1, "composition.yaml:14:11: error: spec.teir: is not a known field")]
    [InlineData("composition.yaml: {from: spec.image} => '{{ .spec.image }}'", 0, "has {{ … }}, which stays text")]
    [InlineData("composition.yaml: {from: spec.image} => {from: spec.image, fmt: a}", 0, "from takes only a default")]
    [InlineData("composition.yaml: {from: spec.image} => {from: spec.imgae, default: a}", 0, "has no imgae there; did you mean")]
    [InlineData("site.yaml: acme => www", 1, "site.yaml:7:3: error: spec.parameters.subdomain: www is reserved")]
    [InlineData("site.yaml: :1.0 => :latest", 1, "site.yaml:8:3: error: spec.image: must name a version")]
    [InlineData(Direct, 1, "Secret team-a/shop-db is already written")]
    [InlineData(Latest + "isURL(self)", 0, "the XRD's rule isURL(self) is left to the cluster")]
    [InlineData(Latest + "self == oldSelf", 0, "0 errors, 0 warnings")]
    [InlineData("definition-claims.yaml: maxLength: 512 => format: duration;;site.yaml: :1.0 => :latest", 0, "it may fail, but")]
    public async Task A_mistake_is_found_at_its_line(string edits, int status, string words)
    {
        using var change = new PullRequest(Example).Makes(edits);

        (await change.ValidateAsync()).Says(status, words);
    }

    [Fact]
    public async Task A_childs_refusal_stands_once_above_the_details_of_a_Markdown_plan()
    {
        using var change = new PullRequest(Example).After(Large).Makes("site.yaml: size: l => size: s");

        var plan = (await change.DiffAsync("--output", "markdown")).Output;

        Assert.Single(plan.Split("<details")[0].Split('\n'), line => line.Contains("spec.tier"));
    }

    [Fact]
    public async Task A_rule_about_changes_is_held_in_a_plan()
    {
        using var change = new PullRequest(Example).After(Latest + "self == oldSelf").Makes("site.yaml: :1.0 => :1.1");

        (await change.DiffAsync()).Says(1, "REFUSED spec.image: must name a version");
    }

    [Fact]
    public async Task A_Composition_that_composes_its_own_kind_ends_with_an_error()
    {
        const string Again = "- {name: again, base: {apiVersion: compose.openova.io/v1alpha1, kind: XSite, "
            + "spec: {subdomain: {$cel: \"spec.subdomain + 'a'\"}, image: a}}}";
        using var change = new PullRequest(Example).Makes($"composition.yaml: - name: db => {Again}\n    - name: db");

        (await change.ValidateAsync()).Says(1, "check whether a Composition composes its own kind");
    }

    [Fact]
    public async Task Classic_connection_details_are_carried_over()
    {
        const string Classic = """
            apiVersion: apiextensions.crossplane.io/v1
            kind: Composition
            metadata: {name: postgres-database.bp-a}
            spec:
              compositeTypeRef: {apiVersion: compose.openova.io/v1alpha1, kind: PostgresDatabase}
              resources:
                - name: my-server
                  base: {apiVersion: db.cloud.example/v1, kind: Server}
                  connectionDetails:
                    - {name: password, fromConnectionSecretKey: attribute.password}
                    - {fromConnectionSecretKey: username}
                    - {name: host, type: FromFieldPath, fromFieldPath: 'status.addresses[0]'}
                    - {name: port, value: '5432'}
            """;

        var input = Yaml.Parse((await Tool.PipeAsync(Classic, "convert", "-")).Output)["spec"]!["pipeline"]![0]!["input"]!;

        var expected = Yaml.Parse("""
            password: {$cel: "secrets['my-server']['attribute.password']"}
            username: {$cel: "secrets['my-server'].username"}
            host: {$cel: "resources['my-server'].status.addresses[0]"}
            port: '5432'
            """);
        Assert.True(JsonNode.DeepEquals(expected, input["connectionDetails"]), input.ToJsonString());
        Assert.Null(input["resources"]![0]!["connectionDetails"]);
    }
}
