using System.Text.Json.Nodes;

namespace Crossplane.Fn.Cli.Tests.Rendering;

[NeedsPrograms]
public sealed class ExampleTests
{
    public static MatrixTheoryData<string, string> Examples { get; } = new(
        ["quickstart", "backends", "newapi", "production", "restore", "standby", "resources"],
        ["claims", "namespaced"]);

    [Theory]
    [MemberData(nameof(Examples))]
    [InlineData("site", "claims")]
    [InlineData("site", "namespaced")]
    public async Task Each_renders_to_its_expected_output(string example, string flavour)
    {
        string[] arguments = ["render", Repository.PathOf($"examples/{example}"), "--flavour", flavour];

        var result = await ChildProcess.RunAsync(ChildProcess.Built("openova-compose"), arguments);

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        ExpectedFile.Matches($"examples/{example}/expected-{flavour}.txt", result.Output);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    [NeedsUpstreamData]
    public void What_they_compose_passes_the_upstream_schemas(string example, string flavour)
    {
        var objects = Yaml.ParseAll(File.ReadAllText(Repository.PathOf($"examples/{example}/expected-{flavour}.txt")));

        Assert.True(objects.Count >= 2);
        Assert.All(
            objects.Where(found => $"{found["apiVersion"]}" is not ("compose.openova.io/v1alpha1" or "db.cloud.example/v1")),
            UpstreamSchemas.Check);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    [NeedsUpstreamData]
    public async Task What_ce94f51_rendered_keeps_its_keys_names_and_fixed_fields(string example, string flavour)
    {
        var folder = Upstream.PathOf($"recorded/released/ce94f51/examples/{example}");
        var live = $"{folder}/expected-{flavour}.txt";

        var result = await Tool.RunAsync("render", folder, "--observed", live, "--flavour", flavour);

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        var (before, after) = (ComposedIn(await File.ReadAllTextAsync(live)), ComposedIn(result.Output));
        Assert.NotEmpty(before);
        var mayGain = example == "resources" ? FixedFields.Safeguards : [];
        Assert.All(before, resource => FixedFields.AssertKept(resource.Value, after[resource.Key], mayGain));
    }

    private static Dictionary<string, JsonNode> ComposedIn(string rendered) => (
        from found in Yaml.ParseAll(rendered)
        let key = found["metadata"]!["annotations"]?["crossplane.io/composition-resource-name"]
        where key is not null
        select ($"{found["metadata"]!["labels"]!["crossplane.io/composite"]}/{key}", found)).ToDictionary();
}
