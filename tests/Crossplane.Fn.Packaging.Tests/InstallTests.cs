using System.Text.Json.Nodes;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>What Kustomize makes of the Blueprint under package/.</summary>
[NeedsPrograms]
public sealed class InstallTests
{
    private const string Base = "package/manifests/base";

    public static TheoryData<string, string> Flavours => new()
    {
        { Base, "configuration-compose" },
        { "package/manifests/namespaced", "configuration-compose-namespaced" },
    };

    public static TheoryData<string> Folders =>
    [
        Base, "examples/trial", "examples/platform/install", "examples/platform/configure",
        "examples/platform-namespaced/install", "examples/platform-namespaced/configure",
    ];

    [Fact]
    public async Task The_blueprint_passes_its_own_check()
    {
        var result = await ChildProcess.RunAsync(
            ChildProcess.Built("openova-compose"), ["blueprint", "check", Repository.PathOf("package")]);

        Assert.Equal(new ProcessResult(0, "", "1 Blueprint checked: 0 errors, 0 warnings.\n"), result);
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public async Task Every_object_is_labelled_and_ours_fit_their_schemas(string folder)
    {
        var objects = await Project.KustomizeAsync(folder);

        Assert.All(objects.Select(item => item["metadata"]!["labels"]!), labels =>
        {
            Assert.Equal("crossplane-fn", $"{labels["app.kubernetes.io/part-of"]}");
            Assert.NotNull(labels["app.kubernetes.io/name"]);
        });
        Assert.All(objects.Where(item => item.Group().Contains("dynadot")), StrictSchemas.CheckOurs);
    }

    [Theory]
    [MemberData(nameof(Folders))]
    [NeedsUpstreamData]
    public async Task The_objects_of_Crossplane_fit_their_schemas(string folder)
    {
        var objects = await Project.KustomizeAsync(folder);

        var checkable = objects.Where(item => item.Group().Contains("crossplane") && item.Kind() != Project.Activation).ToList();

        Assert.NotEmpty(checkable);
        Assert.All(checkable, UpstreamSchemas.Check);
    }

    [Theory]
    [MemberData(nameof(Flavours))]
    public async Task A_base_installs_what_its_configuration_package_would(string folder, string configuration)
    {
        var objects = await Project.KustomizeAsync(folder);
        var package = await Project.PackageAsync(configuration);

        Assert.All(package.Skip(1), api => Assert.Contains(objects, item => JsonNode.DeepEquals(item["spec"], api["spec"])));
        Assert.All(package[0]["spec"]!["dependsOn"].Items(), dependency =>
        {
            var installed = Assert.Single(objects, item => item.Name() == Project.InstalledName($"{dependency[0]}"))["spec"]!;
            Assert.StartsWith($"{dependency[0]}:v", $"{installed["package"]}");
            var runtimeConfigs = objects.OfKind("DeploymentRuntimeConfig").Select(Project.Name);
            Assert.Contains($"{installed["runtimeConfigRef"]!["name"]}", runtimeConfigs);
        });
    }

    [Fact]
    public void The_blueprint_has_the_version_of_the_programs() =>
        Assert.Equal(Project.Version, $"{Yaml.Parse(Project.Read("package/blueprint.yaml"))["metadata"]!["version"]}");

    [Fact]
    public async Task The_base_has_no_option_and_nothing_that_flux_could_prune_claims_with()
    {
        var objects = await Project.KustomizeAsync(Base);

        Assert.DoesNotContain(objects, item => item.Group() == "monitoring.coreos.com");
        Assert.DoesNotContain(objects, item => item.Kind() is "Deployment" or "Secret");
        var owners = objects.Where(item => item.Kind() is "CompositeResourceDefinition" or "Provider");
        var pruning = owners.Select(item => $"{item["metadata"]!["annotations"]?["kustomize.toolkit.fluxcd.io/prune"]}");
        Assert.Equal(Enumerable.Repeat("disabled", 5), pruning);
    }

    [Theory]
    [InlineData("claims", "package/manifests/components/crossplane-2/activation.yaml")]
    [InlineData("namespaced", "package/namespaced/activation.yaml")]
    public async Task The_activation_policy_names_the_composed_kinds_of_other_providers(string flavour, string file)
    {
        const string Claims = """
            {apiVersion: compose.openova.io/v1alpha1, kind: PostgresDatabase, metadata: {name: own}, spec: {}}
            ---
            apiVersion: compose.openova.io/v1alpha1
            kind: PostgresDatabase
            metadata: {name: shared}
            spec: {backend: shared, extensions: [citext]}
            """;

        var rendered = await ChildProcess.RunAsync(
            ChildProcess.Built("openova-compose"), ["render", "--flavour", flavour, "-"], input: Claims);

        var composed = Yaml.ParseAll(rendered.Output).Where(item => item["spec"]?["forProvider"] is not null).Select(ResourceOf);
        Assert.Equal(composed.Distinct().Order(), Yaml.Parse(Project.Read(file))["spec"]!["activate"].Texts().Order());
    }

    [Fact]
    public async Task Provider_kubernetes_may_write_exactly_the_kinds_that_the_function_wraps()
    {
        using var folder = new TempFolder();
        folder.Write("claims.yaml", """
            apiVersion: compose.openova.io/v1alpha1
            kind: PostgresDatabase
            metadata: {name: everything, namespace: shop}
            spec: {tier: large, extensions: [vector], pooler: {enabled: true}, monitoring: {enabled: true}}
            ---
            apiVersion: compose.openova.io/v1alpha1
            kind: PostgresDatabase
            metadata: {name: sibling, namespace: shop}
            spec: {backend: cozystack}
            """);
        folder.Write("settings.yaml", Project.Read("examples/production/settings.yaml"));
        var rendered = await ChildProcess.RunAsync(ChildProcess.Built("openova-compose"), ["render", folder.Root]);
        var wrapped = Yaml.ParseAll(rendered.Output).OfKind("Object").Select(item => item["spec"]!["forProvider"]!["manifest"]!);

        var rules = (await Project.KustomizeAsync(Base)).OfKind("ClusterRole").Single()["rules"].Items();
        var granted = rules.Where(rule => rule["verbs"].Texts().Contains("patch"))
            .SelectMany(rule => rule["resources"].Texts().Select(resource => $"{resource}.{rule["apiGroups"]![0]}"));
        // A Backup is composed only for a database that runs.
        Assert.Equal(wrapped.Select(ResourceOf).Append("backups.postgresql.cnpg.io").Distinct().Order(), granted.Order());
    }

    private static string ResourceOf(JsonNode item) =>
        $"{item.Kind().ToLowerInvariant()}{(item.Kind().EndsWith('s') ? "es" : "s")}.{item.Group()}";
}
