namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>Pull requests against the folder Flux: two clusters that share a base, variables, and a component in one.</summary>
[NeedsKustomize]
public sealed class FluxTests : IDisposable
{
    private readonly PullRequest request = new("Flux");

    public void Dispose() => request.Dispose();

    [Fact]
    public async Task Each_cluster_has_its_own_claims_and_settings()
    {
        var rendered = (await Tool.RunAsync("render", request.New)).Output.Split("# clusters/");

        Assert.Equal(new ProcessResult(0, "", "5 claims: 0 errors, 0 warnings.\n"), await request.ValidateAsync());
        Assert.Contains("subdomain: shop-dev", rendered.Single(part => part.StartsWith("dev", StringComparison.Ordinal)));
        Assert.StartsWith("prod", rendered.Single(part => part.Contains("s3://backups/shop")));
    }

    [Theory]
    [InlineData(
        "clusters/prod/apps.yaml:   components: [../../components/reports] => ",
        "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData("rm clusters/prod/apps.yaml", "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData("rm clusters/prod", "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData(
        "clusters/prod/apps.yaml: targetNamespace: shop => targetNamespace: store",
        "takes the place of PostgresDatabase shop/orders with A NEW, EMPTY")]
    [InlineData("clusters/prod/apps.yaml >>   namePrefix: eu-", "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData("clusters/prod/apps.yaml: ./apps/prod => ./apps/dev", "the volume stays at 100Gi")]
    [InlineData(
        "clusters/prod/apps.yaml: name: apps => name: shop",
        "Flux may prune what Kustomization flux-system/apps applied")]
    [InlineData(
        "clusters/prod/apps.yaml: prune: true => prune: false;;clusters/prod/apps.yaml:   components: "
            + "[../../components/reports] => ",
        "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData(
        "clusters/prod/apps.yaml >>   kubeConfig: {secretRef: {name: edge}}",
        "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData("clusters/prod/apps.yaml: tier: small => tier: huge", "apps.yaml:14:18: error: spec.tier: must be one of")]
    [InlineData(
        "clusters/prod/variables.yaml: 30Gi => 20Gi",
        "variables.yaml:7:3: error: spec.storage.size: the volume stays at 30Gi")]
    [InlineData(
        "clusters/prod/variables.yaml: reportsSize => reportSize",
        "the volume stays at 30Gi, since it cannot shrink to 10Gi")]
    [InlineData("clusters/dev/variables.yaml: shop-dev => shop-prod", "shop-prod.pool.example is also claimed by")]
    [InlineData("rm clusters/prod/variables.yaml", "unchecked: spec.parameters.subdomain depends on ${label}")]
    [InlineData("apps/base/kustomization.yaml: dns.yaml,  => ", "shop/site in clusters/dev: RELEASES THE NAME")]
    [InlineData("rm apps/base/dns.yaml", "kustomization.yaml:1:22: error: resources[1]: dns.yaml does not exist")]
    [InlineData("apps/prod/size.yaml: storage: => storge:", "size.yaml:6:3: error: spec.storge: is not a known field")]
    [InlineData("apps/prod/size.yaml: orders => ordres", "size.yaml:1:1: error: Kustomize cannot build this")]
    [InlineData(
        "apps/prod/kustomization.yaml >> namePrefix: Eu_",
        "kustomization.yaml:4:1: error: metadata.name: is not in the right form")]
    [InlineData(
        "clusters/prod/platform.yaml: retention: => retentoin:",
        "platform.yaml:23:17: error: spec.pipeline[0].input.postgres.backups.re")]
    [InlineData(
        "namespaces/kustomization.yaml: shop.yaml,  => ",
        "shop/orders in clusters/prod: DESTROYS ITS DATA, whatever its deletionPolicy")]
    [InlineData("clusters/dev/namespaces.yaml: name: namespaces => name: tenants", "it goes with Namespace shop (Flux may prune")]
    [InlineData(
        "clusters/prod/flux-system/gotk-sync.yaml: name: flux-system\n  namespace => name: root\n  namespace",
        "may prune")]
    [InlineData(".sourceignore >> clusters/prod/apps.yaml", "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData(
        "clusters/prod/flux-system/gotk-sync.yaml: interval: 1m => ignore: apps.yaml",
        "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData(
        "clusters/prod/flux-system/gotk-sync.yaml: branch: main => tag: v1.0.0",
        "takes its claims from another branch, tag or address")]
    [InlineData(
        "clusters/prod/kustomization.yaml >> resources: [flux-system, namespaces.yaml, platform.yaml, variables.yaml]",
        "shop/reports in clusters/prod: DESTROYS ITS DATA")]
    [InlineData("clusters/prod/apps.yaml: spec: => spec", "apps.yaml:7:")]
    [InlineData(
        "clusters/prod/apps.yaml: name: cluster}] => name: cluster}, {kind: Secret, name: more}]",
        "or with other overrides")]
    [InlineData(
        "clusters/prod/platform.yaml: GitRepository, name: flux-system => OCIRepository, name: pinned",
        "another branch, tag or address")]
    [InlineData("apps/base/kustomization.yaml >> Resources: [db.yaml]", "has one field in two spellings")]
    [InlineData(
        "clusters/prod/apps.yaml: ./apps/prod => ./apps/prdo",
        "apps.yaml:8:3: error: spec.path: is no folder of its source")]
    [InlineData(
        "clusters/prod/apps.yaml: GitRepository, name: flux-system => ExternalArtifact, name: other",
        "may no longer apply PostgresDatabase shop/reports")]
    [InlineData("rm clusters/prod/platform.yaml", "unchecked: Composition postgres is no longer applied")]
    [InlineData(
        "clusters/prod/namespaces.yaml: ./namespaces => ./apps/dev\n  targetNamespace: shop\n  postBuild: {substitute: "
            + "{tier: small, label: a, address: 192.0.2.1}}",
        "shop/orders is applied by both Kustomization flux-system/apps and")]
    public async Task A_harmful_edit_is_stopped(string edits, string expected) =>
        (await request.Makes(edits).DiffAsync()).Says(1, expected);

    [Theory]
    [InlineData("apps/base/web.yaml: web:1.0 => web:1.1")]
    [InlineData("clusters/prod/apps.yaml: 10m => 1h")]
    [InlineData("clusters/prod/variables.yaml: hello => bye")]
    [InlineData("namespaces/kustomization.yaml: , docs.yaml => ;;rm namespaces/docs.yaml")]
    [InlineData(
        "mv apps/base apps/common;;apps/dev/kustomization.yaml: base => common;;apps/prod/kustomization.yaml: base => "
            + "common")]
    [InlineData("mv apps/prod apps/production;;clusters/prod/apps.yaml: apps/prod => apps/production")]
    [InlineData("mv clusters/prod/apps.yaml clusters/prod/tenants/shop.yaml")]
    [InlineData(
        "clusters/prod/kustomization.yaml >> resources: [flux-system, apps.yaml, namespaces.yaml, platform.yaml, "
            + "variables.yaml]")]
    [InlineData("rm clusters/prod/flux-system/kustomization.yaml")]
    [InlineData("apps/base/db.yaml:   name: orders =>   name: orders # The shop's.")]
    [InlineData("docs/notes.md >> apiVersion: compose.openova.io/v1alpha1")]
    [InlineData("tools/kustomization.yaml >> resources: [gone.yaml]")]
    [InlineData("clusters/prod/flux-system/gotk-sync.yaml: git.example/platform/fleet => git.example:22/platform/fleet.git")]
    public async Task An_edit_that_touches_no_claim_is_no_change(string edits) =>
        Assert.Equal(new ProcessResult(0, "No changes.\n", ""), await request.Makes(edits).DiffAsync());

    [Theory]
    [InlineData("", "apps/prod/size.yaml: 100Gi => 200Gi", "0 created, 1 changed, 0 deleted")]
    [InlineData("", "clusters/prod/platform.yaml: 30d => 1w", "LOSES OLDER BACKUPS: retention goes from 30d to 1w")]
    [InlineData("", "apps/prod/size.yaml >>   deletionPolicy: Delete", "Retain turns to Delete")]
    [InlineData(
        "",
        "apps/base/kustomization.yaml: db.yaml, dns => dns;;rm apps/base/db.yaml;;apps/prod/kustomization.yaml:   - "
            + "path: size.yaml => ",
        "is deleted, and its data is retained")]
    [InlineData(
        "clusters/prod/apps.yaml: prune: true => prune: false",
        "clusters/prod/apps.yaml:   components: [../../components/reports] => ",
        "left in place, because Kustomization flux-system/apps does not prune")]
    [InlineData(
        "clusters/prod/apps.yaml: prune: true => prune: false",
        "clusters/prod/apps.yaml: name: apps => name: shop",
        "No changes.")]
    [InlineData("clusters/prod/apps.yaml >>   deletionPolicy: Orphan", "rm clusters/prod/apps.yaml", "3 left in place")]
    [InlineData(
        "clusters/prod/apps.yaml >>   commonMetadata: {annotations: {kustomize.toolkit.fluxcd.io/prune: disabled}}",
        "clusters/prod/apps.yaml:   components: [../../components/reports] => ",
        "1 left in place")]
    [InlineData(
        "clusters/prod/apps.yaml:   name: apps =>   name: apps\n  labels: {kustomize.toolkit.fluxcd.io/prune: disabled}",
        "rm clusters/prod/apps.yaml",
        "3 left in place")]
    [InlineData(
        "mv clusters/prod/apps.yaml waiting/apps.txt",
        "mv waiting/apps.txt clusters/prod/apps.yaml",
        "3 created, 0 changed, 0 deleted")]
    [InlineData("rm clusters/prod/variables.yaml", "apps/prod/size.yaml: 100Gi => 200Gi", "1 changed")]
    [InlineData(
        "mv clusters/prod/flux-system/gotk-sync.yaml sync.txt;;rm clusters/prod/flux-system",
        "mv sync.txt clusters/prod/sync.yaml",
        "No changes.")]
    [InlineData(
        "clusters/prod/platform.yaml: s3://backups => s3://${region};;clusters/prod/flux-system/gotk-sync.yaml >>   "
            + "postBuild: {substituteFrom: [{kind: Secret, name: a}]}",
        "clusters/prod/platform.yaml: kind: Composition => kind: Nothing",
        "LOSES ITS BACKUPS")]
    public async Task An_edit_that_does_no_harm_passes(string earlier, string edits, string expected) =>
        (await request.After(earlier).Makes(edits).DiffAsync()).Says(0, expected);

    [Theory]
    [InlineData("\"@repo/apps/**\", to: \"@artifact/apps/\"", 0, "No changes.")]
    [InlineData("\"@repo/apps\", to: \"@artifact/\"", 0, "No changes.")]
    [InlineData("\"@repo/apps/**\", to: \"@artifact/apps/\", exclude: [dns.yaml]", 1, "dns.yaml does not exist")]
    [InlineData("\"@repo/apps/prod/**\", to: \"@artifact/apps/prod/\"", 1, "spec.path: is no folder of its source")]
    public async Task An_artifact_has_what_its_generator_copies(string copy, int status, string expected)
    {
        const string Whole = "\"@repo/{apps,components}/**\", to: \"@artifact/\"";
        request.Has("clusters/dev/generators.yaml", """
            apiVersion: kustomize.toolkit.fluxcd.io/v1
            kind: Kustomization
            metadata: {name: generators, namespace: flux-system}
            spec: {path: ./generators, sourceRef: {kind: GitRepository, name: flux-system}}
            """);
        request.Has("generators/artifacts.yaml", $$"""
            apiVersion: source.extensions.fluxcd.io/v1beta1
            kind: ArtifactGenerator
            metadata: {name: split, namespace: flux-system}
            spec:
              sources: [{alias: repo, kind: GitRepository, name: flux-system}]
              artifacts: [{name: apps, copy: [{from: {{Whole}} }]}]
            """);
        request.After("rm clusters/dev/flux-system")
            .After("clusters/dev/apps.yaml: GitRepository, name: flux-system => ExternalArtifact, name: apps");

        (await request.Makes($"generators/artifacts.yaml: {Whole} => {copy}").DiffAsync()).Says(status, expected);
    }

    [Fact]
    public async Task A_secrets_value_is_never_printed_and_a_new_one_is_unchecked()
    {
        request.After("clusters/prod/variables.yaml: ConfigMap => Secret;;"
            + "clusters/prod/variables.yaml: \ndata: => \nstringData:;;"
            + "clusters/prod/apps.yaml: ConfigMap => Secret");

        var other = await request.Makes("clusters/prod/variables.yaml: hello => bye").DiffAsync();
        var result = await request.Makes("clusters/prod/variables.yaml: shop-prod => hunter2").DiffAsync("--verbose");

        other.Says(0, "No changes.");
        result.Says(1, "unchecked: spec.parameters.subdomain depends on ${label}");
        Assert.DoesNotMatch("hunter2|shop-prod", result.Output + result.Error + await Tool.RunAsync("render", request.New));
    }

    [Fact]
    public async Task A_kustomization_that_applies_ever_new_copies_of_itself_is_an_error()
    {
        const string Template = """
            apiVersion: kustomize.toolkit.fluxcd.io/v1
            kind: Kustomization
            metadata: {name: NAME}
            spec: {path: ./loop, sourceRef: {kind: GitRepository, name: flux-system}, postBuild: {substitute: {v: VALUE}}}
            """;
        request.Has("clusters/dev/loop.yaml", Template.Replace("NAME", "first").Replace("VALUE", "a"))
            .Has("loop/ks.yaml", Template.Replace("NAME", "'k${v}'").Replace("VALUE", "'${v}a'"));

        (await request.ValidateAsync()).Says(1, "loop/ks.yaml:1:1: error: applies copies of itself");
    }

    [Fact]
    public async Task A_variable_that_terraform_assigns_anew_is_unchecked()
    {
        request.After("rm clusters/prod/variables.yaml")
            .Has("main.tf", "resource \"kubernetes_config_map\" \"a\" {\n  data = {\n    label = var.a\n    other = 1\n  }\n}");

        (await request.Makes("main.tf: other = 1 => other = 2").DiffAsync()).Says(0, "No changes.");
        (await request.Makes("main.tf: var.a => var.b").DiffAsync()).Says(1, "subdomain depends on ${label}");
    }

    [Fact]
    public async Task Sourceignore_also_holds_for_the_files_that_a_cluster_starts_from() =>
        (await request.After("rm clusters/dev/flux-system").Makes(".sourceignore >> /clusters/dev/apps.yaml").DiffAsync())
            .Says(1, "shop/site in clusters/dev: RELEASES THE NAME");

    [Fact]
    public async Task A_part_of_the_repository_is_judged_with_what_applies_it()
    {
        await Git.CommitAllAsync(request.New);
        request.Makes("components/reports/db.yaml: name: reports => name: figures");

        var result = await Tool.RunAsync("diff", "--base", "HEAD", Path.Join(request.New, "components"));

        result.Says(1, "shop/reports in clusters/prod: DESTROYS ITS DATA");
        Assert.StartsWith($"Also reading {request.New}/clusters,", result.Error);
    }

    [Fact]
    public async Task A_git_revision_gives_the_same_plan_as_a_copy()
    {
        request.After("clusters/prod/kustomization.yaml >> resources: [flux-system, apps.yaml, variables.yaml]");
        foreach (var side in new[] { request.Old, request.New })
        {
            Directory.Move($"{side}/components", $"{side}/shared");
            Directory.CreateSymbolicLink($"{side}/components", "shared");
        }

        await Git.CommitAllAsync(request.New);
        request.Makes("shared/reports/db.yaml: name: reports => name: figures");

        var fromGit = request.Shortened(await Tool.RunAsync("diff", "--base", "HEAD", request.New));

        fromGit.Says(1, "shop/reports in clusters/prod: DESTROYS ITS DATA");
        Assert.Equal(await request.DiffAsync(), fromGit);
    }
}
