namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class ManifestTests : IDisposable
{
    private readonly Sample sample = new();

    public void Dispose() => sample.Dispose();

    [Theory]
    [InlineData("v1alpha1", "v1", null)]
    [InlineData("bp-app", "app", null)]
    [InlineData("}\nspec:\n  version: 1.2.0", ", version: 1.2.0}\nspec:", null)]
    [InlineData("title: Sample", "title: Sample, icon: sample.svg, family: tools, docs: 'https://docs.example'", null)]
    [InlineData("v1alpha1", "v2", "blueprint.yaml:1:1: error: apiVersion: must be one of")]
    [InlineData("kind: Blueprint", "kind: Application", "exactly one object of kind Blueprint")]
    [InlineData("bp-app", "My_App", "error: metadata.name: is not in the right form")]
    [InlineData("1.2.0", "1.2", "blueprint.yaml:5:3: error: spec.version: is not a version")]
    [InlineData("version: 1.2.0", "", "metadata.version: is missing, and so is spec.version")]
    [InlineData("bp-app", "bp-app, version: 1.1.0", "error: metadata.version: differs from spec.version")]
    [InlineData("1.2.0", "1.3.0", "Chart.yaml:1:16: warning: version: is 1.2.0, but the Blueprint's is 1.3.0")]
    [InlineData("{title: Sample}", "{}", "error: spec.card.title: is missing")]
    [InlineData("title: Sample", "title: Sample, icon: ./card/icon.svg",
        "warning: spec.card.icon: app/card/icon.svg does not exist")]
    [InlineData("Sample}", "Sample", "is not valid YAML")]
    public async Task Judges_the_identity(string before, string after, string? expected)
    {
        sample.Edit("blueprint.yaml", before, after);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("depends:\nupgrades: {from: [0.x, 1.1.x, 1.0], blocks: ['>=0.1, <0.3']}\noutputs: {issuer: a}", null)]
    [InlineData("rotation: [{kind: api-key, name: key, ttl: 90d}]\nmanifests: {chart: ./chart}", null)]
    [InlineData("visibility: public", "7:3: error: spec.visibility: must be one of listed, unlisted, private")]
    [InlineData("depend: [bp-flux]", "error: spec.depend: is not a known field; did you mean depends?")]
    [InlineData("configSchema: ./schema.json", "error: spec.configSchema: must be an object")]
    [InlineData("topology: {}", "warning: spec.topology: is not a known field")]
    [InlineData("placementSchema: {modes: [active-passive]}", "modes[0]: must be one of")]
    [InlineData("placementSchema: {modes: [single-region], default: active-active}", "default: must be one of the modes")]
    [InlineData("placementSchema: {minRegions: 3, maxRegions: 2}", "minRegions: must be at most maxRegions, 2")]
    [InlineData("upgrades: {from: [old]}", "error: spec.upgrades.from[0]: is not a version range")]
    [InlineData("rotation: [{kind: a, name: b, ttl: 3 months}]", "ttl: is not in the right form. A duration")]
    [InlineData("manifests: {source: {kind: OAM}}", "source.kind: must be one of HelmChart, Kustomize")]
    [InlineData("manifests: {chart: ./helm}",
        "error: spec.manifests.chart: there is nothing to install: app/helm does not exist")]
    [InlineData("manifests: {source: {kind: Kustomize}}", "app/manifests/base/kustomization.yaml does not exist")]
    public async Task Judges_the_spec(string spec, string? expected)
    {
        sample.Spec(spec);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("", "error: spec.manifests: there is nothing to install")]
    [InlineData("manifests: {source: {kind: HelmChart, ref: 'oci://r.example/a:1'}}", "warning: spec.manifests.source.ref:")]
    public async Task Says_when_there_is_no_chart(string spec, string expected)
    {
        sample.Spec(spec);
        Directory.Delete(sample.Folder.PathOf("app/chart"), recursive: true);
        await sample.AssertFindsAsync(expected);
    }

    [Fact]
    public async Task A_published_folder_gives_its_name_to_the_artifact()
    {
        Directory.CreateDirectory(sample.Folder.PathOf("platform"));
        Directory.Move(sample.Folder.PathOf("app"), sample.Folder.PathOf("platform/blog"));
        await sample.AssertFindsAsync("warning: metadata.name: the folder is published as bp-blog");
    }

    [Fact]
    public async Task A_warning_fails_only_when_strict()
    {
        File.Delete(sample.Folder.PathOf("app/README.md"));
        await sample.AssertFindsAsync("warning: there is no README.md");

        var (status, _, error) = await Tool.RunAsync("blueprint", "check", "--strict", sample.Folder.Root);

        Assert.Equal((1, "1 Blueprint checked: 0 errors, 1 warning.\n"), (status, error));
    }

    [Fact]
    public async Task Prints_annotations_for_a_pull_request()
    {
        sample.Spec("visibility: public");
        var (_, output, _) = await Tool.RunAsync("blueprint", "check", "--output", "github", sample.Folder.Root);
        Assert.StartsWith($"::error file={sample.Folder.Root}/app/blueprint.yaml,line=7,col=3::spec.visibility: ", output);
    }

    [Fact]
    public async Task A_folder_without_a_Blueprint_fails_and_a_missing_one_is_wrong_usage()
    {
        Assert.Contains("does not exist, nor in a folder below", Assert.Single(await sample.CheckAsync("app/chart")));
        var (status, _, _) = await Tool.RunAsync("blueprint", "check", sample.Folder.PathOf("none"));
        Assert.Equal(2, status);
    }
}
