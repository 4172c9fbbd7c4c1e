using System.Text.Json.Nodes;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>Edits a copy of each install example as the manual says, and looks at what Kustomize builds from it.</summary>
[NeedsPrograms]
public sealed class PlatformExampleTests : IAsyncLifetime
{
    private const string Claims = "examples/platform";
    private const string Namespaced = "examples/platform-namespaced";
    private const string Trial = "examples/trial";
    private const string Registry = "mirror.example:5000/team/fn";

    private readonly TempFolder copy = new();

    public static TheoryData<string> Flavours => [Claims, Namespaced];

    public static TheoryData<string> FirstSteps => [$"{Claims}/install", $"{Namespaced}/install", Trial];

    public async ValueTask InitializeAsync() => await Project.CopyExamplesAsync(copy);

    public ValueTask DisposeAsync()
    {
        copy.Dispose();
        return ValueTask.CompletedTask;
    }

    [Theory]
    [MemberData(nameof(FirstSteps))]
    public async Task As_it_stands_it_needs_no_kind_beyond_those_of_Kubernetes_and_Crossplane(string folder)
    {
        var groups = (await BuildAsync(folder)).Select(Project.Group).Distinct();

        Assert.Equal(
            ["admissionregistration.k8s.io", "pkg.crossplane.io", "policy", "rbac.authorization.k8s.io"],
            groups.Where(group => group != "apiextensions.crossplane.io").Order());
    }

    [Theory]
    [MemberData(nameof(FirstSteps))]
    public async Task One_edit_moves_every_package_and_image_to_a_registry_and_renames_nothing(string folder)
    {
        Edit($"{folder}/kustomization.yaml", "# - ", "- ");
        var before = await BuildAsync(folder);
        Edit($"{folder}/values.yaml", "registry.example/platform", Registry);

        var objects = await BuildAsync(folder);

        string[] names = ["function-compose", "provider-dynadot", "provider-dynadot"];
        var expected = folder == Trial ? names.Prepend("configuration-compose") : names;
        Assert.Equal(expected.Select(name => $"{Registry}/{name}:v{Project.Version}"), objects.SelectMany(ImagesOf).Order());
        Assert.Equal(before.Select(Project.Name), objects.Select(Project.Name));
    }

    [Theory]
    [MemberData(nameof(Flavours))]
    public async Task One_edit_gives_every_composition_its_settings_whatever_else_is_patched(string flavour)
    {
        Edit($"{flavour}/install/settings.yaml", "postgres:", "labels: {team: data}\npostgres:\n  defaultVersion: 16");
        Edit($"{flavour}/install/kustomization.yaml", "replacements:", """
            patches:
              - target: {kind: PodDisruptionBudget}
                patch: "- {op: replace, path: /spec/maxUnavailable, value: 2}"
            replacements:
            """);
        var settings = Yaml.Parse(File.ReadAllText(copy.PathOf($"{flavour}/install/settings.yaml")));

        var compositions = (await BuildAsync($"{flavour}/install")).OfKind("Composition").ToList();

        Assert.Equal(3, compositions.Count);
        Assert.All(compositions, item => Assert.True(JsonNode.DeepEquals(settings, item["spec"]!["pipeline"]![0]!["input"])));
    }

    [Theory]
    [InlineData(Claims, "claims")]
    [InlineData(Namespaced, "namespaced")]
    public async Task A_claim_on_the_platform_gets_backups(string example, string flavour)
    {
        var built = await Project.KustomizeYamlAsync(copy.PathOf($"{example}/install"));
        string[] paths = [copy.Write("built.yaml", built), copy.PathOf("examples/quickstart")];

        var result = await ChildProcess.RunAsync(
            ChildProcess.Built("openova-compose"), ["render", "--flavour", flavour, .. paths]);

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("destinationPath: s3://backups/blog", result.Output);
    }

    [Theory]
    [InlineData(Claims, "dynadot.openova.io")]
    [InlineData(Namespaced, "dynadot.m.openova.io")]
    public async Task One_edit_names_the_cluster(string flavour, string group)
    {
        Edit($"{flavour}/configure/cluster.yaml", "fsn-production", "hel-staging");

        var config = Assert.Single(await BuildAsync($"{flavour}/configure"), item => item.Group() == group);

        Assert.Equal("hel-staging", $"{config["spec"]!["clusterName"]}");
    }

    [Theory]
    [InlineData("configure", "kustomization.yaml", "provider-configs/claims", "provider-configs/namespaced")]
    [InlineData("install", "settings.yaml", "kind: Settings", "kind: Setings")]
    [InlineData("install", "values.yaml", "  registry:", "  regsitry:")]
    public async Task An_edit_that_would_miss_fails_the_build(string step, string file, string right, string wrong)
    {
        Shell.SkipWithout("kubectl");
        Edit($"{Claims}/{step}/{file}", right, wrong);

        var result = await ChildProcess.RunAsync("kubectl", ["kustomize", copy.PathOf($"{Claims}/{step}")]);

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
    }

    [Theory]
    [MemberData(nameof(FirstSteps))]
    public async Task With_External_Secrets_the_store_is_the_one_in_the_values(string folder)
    {
        Edit($"{folder}/kustomization.yaml", "components/own-secret", "components/external-secrets-v1");

        var secret = Assert.Single((await BuildAsync(folder)).OfKind("ExternalSecret"));

        Assert.Equal("external-secrets.io/v1", $"{secret["apiVersion"]}");
        Assert.Equal("platform-secrets", $"{secret["spec"]!["secretStoreRef"]!["name"]}");
    }

    [Fact]
    public async Task The_trial_installs_no_second_function_beside_the_one_that_its_compositions_call()
    {
        var objects = await BuildAsync(Trial);
        var called = (await Project.PackageAsync("configuration-compose")).OfKind("Composition")
            .Select(item => $"{item["spec"]!["pipeline"]![0]!["functionRef"]!["name"]}");

        Assert.True((bool)objects.OfKind("Configuration").Single()["spec"]!["skipDependencyResolution"]!);
        Assert.Equal(called.Distinct(), objects.OfKind("Function").Select(Project.Name));
    }

    private static IEnumerable<string> ImagesOf(JsonNode item) =>
        (item["spec"]?["package"] ?? item["spec"]?["template"]?["spec"]!["containers"]![0]!["image"]) is { } image
            ? [$"{image}"]
            : [];

    private Task<IReadOnlyList<JsonNode>> BuildAsync(string folder) => Project.KustomizeAsync(copy.PathOf(folder));

    private void Edit(string file, string before, string after)
    {
        var text = File.ReadAllText(copy.PathOf(file));
        Assert.Contains(before, text);
        copy.Write(file, text.Replace(before, after));
    }
}
