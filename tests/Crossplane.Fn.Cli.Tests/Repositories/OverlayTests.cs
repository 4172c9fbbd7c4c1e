using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>Overlays and plain folders that no Flux Kustomization or Application names.</summary>
[NeedsKustomize]
public sealed class OverlayTests : IDisposable
{
    private readonly PullRequest request = new PullRequest()
        .Has("base/kustomization.yaml", "resources: [claims.yaml]\n")
        .Has("base/claims.yaml", Together(Database("deletionPolicy: Delete"), Database("extensions: [vector]", "wiki")))
        .Has("prod/kustomization.yaml", "resources: [../base]\nnamePrefix: prod-\n")
        .Has("dev/kustomization.yaml", "resources: [../base]\n");

    public void Dispose() => request.Dispose();

    [Theory]
    [InlineData("base/claims.yaml: extensions => extension", "base/claims.yaml:15:3: error: spec.extension:")]
    [InlineData(
        "prod/kustomization.yaml >> patches:\n- target: {name: wiki}\n  patch: |\n    - op: add\n      path: "
            + "/spec/tier\n      value: huge",
        "prod/kustomization.yaml:8:7: error: spec.tier")]
    [InlineData(
        "prod/kustomization.yaml >> patches:\n- target: {name: wiki}\n  patch: |\n    - {op: add, path: "
            + "/spec/extensions/-, value: Bad Name}",
        "prod/kustomization.yaml:6:43: error: spec.extensions[1]")]
    [InlineData(
        "prod/kustomization.yaml >> patches:\n- target: {kind: PostgresDatabase}\n  path: p.yaml;;prod/p.yaml >> kind: "
            + "Any\nmetadata: {name: any}\nspec:\n  storage: {size: 5GB}",
        "prod/p.yaml:4:13: error: spec.storage.size")]
    [InlineData(
        "prod/kustomization.yaml >> patches:\n- target: {name: wiki}\n  patch: |\n    - {op: remove, path: /spec/absent}",
        "prod/kustomization.yaml:6:7: error: Kustomize cannot build this")]
    [InlineData("prod/kustomization.yaml >> namespace: Shop", "prod/kustomization.yaml:3:1: error: metadata.namespace")]
    [InlineData(
        "prod/kustomization.yaml >> patches: [path: gone.yaml]",
        "prod/kustomization.yaml:3:11: error: patches[0]: gone.yaml does not exist")]
    [InlineData("base/kustomization.yaml >> components: [../prod]", "leads back to itself")]
    [InlineData("base/kustomization.yaml >> namePrefx: a", "base/kustomization.yaml:1:1: error: Kustomize cannot build this")]
    [InlineData("base/claims.yaml: [vector] => [vector", "base/claims.yaml:16:1: error: is not valid YAML")]
    [InlineData("base/kustomization.yaml >> resources: []", "base/kustomization.yaml:2:1: error: resources is already set")]
    [InlineData(
        "base/claims.yaml:   name: wiki => ",
        "base/claims.yaml:1:1: error: Kustomize cannot build this: missing metadata.name in object")]
    [InlineData(
        "base/kustomization.yaml: resources => resource",
        "base/kustomization.yaml:1:1: error: Kustomize cannot build this")]
    [InlineData(
        "base/kustomization.yaml >> secretGenerator: [{name: a, literals: [password=hunter2, user]}]",
        "this: a generator has a literal")]
    public async Task An_error_points_at_the_line_to_edit(string edits, string expected) =>
        (await request.Makes(edits).ValidateAsync()).Says(1, expected);

    [Theory]
    [InlineData("", "prod/kustomization.yaml: [../base] => []", 1, "team-a/prod-blog in prod: DESTROYS ITS DATA")]
    [InlineData("", "rm dev", 1, "team-a/blog in dev: DESTROYS ITS DATA")]
    [InlineData("rm prod", "dev/kustomization.yaml: [../base] => []", 1, "team-a/blog in dev: DESTROYS ITS DATA")]
    [InlineData("", "mv dev test", 1, "left dev for test")]
    [InlineData(
        "rm prod;;rm dev",
        "prod/kustomization.yaml >> {resources: [../base], namespace: shop}",
        1,
        "team-a/blog in base: DESTROYS ITS DATA")]
    [InlineData(
        "rm dev;;prod/kustomization.yaml: [../base] => []",
        "prod/kustomization.yaml: [] => [../base]",
        0,
        "2 created, 0 changed, 0 deleted")]
    [InlineData("rm prod;;rm dev", "rm base/kustomization.yaml", 0, "No changes.")]
    [InlineData(
        "rm prod;;rm dev;;rm base/kustomization.yaml",
        "base/kustomization.yaml >> resources: [claims.yaml]",
        0,
        "No changes.")]
    [InlineData(
        "rm prod;;rm dev;;rm base/kustomization.yaml",
        "base/kustomization.yaml >> resources: []",
        1,
        "DESTROYS ITS DATA")]
    [InlineData("rm prod;;rm dev;;rm base/kustomization.yaml", "mv base/claims.yaml base/data/claims.yaml", 0, "No changes.")]
    [InlineData("base/kustomization.yaml: [claims.yaml] => []", "rm base/claims.yaml", 0, "No changes.")]
    [InlineData(
        "dev/kustomization.yaml: ../base => ../prod",
        "prod/kustomization.yaml >> nameSuffix: -eu",
        1,
        "team-a/prod-blog in prod: DESTROYS ITS DATA")]
    [InlineData(
        "rm dev;;rm prod",
        "base/kustomization.yaml: claims.yaml => ;;mv base/claims.yaml base/parked/claims.yaml",
        1,
        "team-a/blog in base: DESTROYS")]
    [InlineData("rm dev;;rm prod;;rm base/kustomization.yaml", "mv base databases", 0, "left base for databases")]
    [InlineData(
        "rm dev;;rm prod;;rm base/kustomization.yaml;;mv base clusters/eu",
        "mv clusters/eu/claims.yaml claims.yaml",
        1,
        "left clusters/eu for .")]
    [InlineData(
        "a.yaml >> {apiVersion: v1, kind: Namespace, metadata: {name: team-a}}",
        "rm a.yaml",
        1,
        "it goes with Namespace team-a")]
    [InlineData(
        "a.yaml >> {apiVersion: v1, kind: Namespace, metadata: {name: team-a}};;b.yaml >> {apiVersion: v1, kind: "
            + "Namespace, metadata: {name: team-a}}",
        "rm a.yaml",
        0,
        "No changes.")]
    [InlineData(
        "a.yaml >> {apiVersion: pkg.crossplane.io/v1, kind: Configuration, metadata: {name: compose}, spec: {package: "
            + "registry.example/configuration-compose:v1}}",
        "rm a.yaml",
        1,
        "it goes with Configuration compose")]
    [InlineData("prod/kustomization.yaml >> secretGenerator: [{name: a, envs: [.env]}]", "README.md >> Hello", 0, "No changes.")]
    public async Task Only_roots_count(string earlier, string edits, int status, string expected) =>
        (await request.After(earlier).Makes(edits).DiffAsync()).Says(status, expected);

    [Fact]
    public async Task One_overlay_is_built_with_the_base_beside_it()
    {
        var result = await Tool.RunAsync("render", Path.Join(request.New, "prod"));

        result.Says(0, "crossplane.io/claim-name: prod-wiki");
        Assert.DoesNotContain("config.kubernetes.io", result.Output);
    }

    [Fact]
    public async Task Overlays_that_multiply_are_refused_before_kustomize_runs()
    {
        foreach (var level in Enumerable.Range(1, 40))
        {
            var below = level == 1 ? "../base" : $"../level{level - 1}";
            request.Has($"level{level}/kustomization.yaml", $"resources: [{below}, {below}]");
        }

        (await request.ValidateAsync()).Says(1, "builds more than 100,000 files");
    }

    [Fact]
    public async Task Deleting_an_xrd_deletes_its_claims()
    {
        request.Has("xrd.yaml", File.ReadAllText(Repository.PathOf("package/claims/postgres-database/definition.yaml")));

        (await request.Makes("rm xrd.yaml").DiffAsync()).Says(1, "it goes with CompositeResourceDefinition");
    }
}
