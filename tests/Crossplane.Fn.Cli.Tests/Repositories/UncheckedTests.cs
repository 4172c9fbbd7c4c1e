using System.Text.Json.Nodes;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>What cannot be evaluated stops a change that can reach a claim, and no other.</summary>
public sealed class UncheckedTests : IDisposable
{
    private const string RemoteBase =
        "kustomization.yaml >> resources: [web.yaml, 'https://user:hunter2@git.example/base?ref=v1']";

    private const string Tenant = """
        ks.yaml >> apiVersion: kustomize.toolkit.fluxcd.io/v1
        kind: Kustomization
        metadata: {name: tenant}
        spec: {path: ./deploy, prune: true, interval: 1h, sourceRef: {kind: GitRepository, name: tenant}}
        """;

    private const string Set = """
        set.yaml >> apiVersion: argoproj.io/v1alpha1
        kind: ApplicationSet
        metadata: {name: teams}
        spec: {generators: [{git: {directories: [{path: teams/*}]}}], template: {spec: {source: {path: '{{path}}'}}}}
        """;

    private const string SetOfFiles = $"{Set};;set.yaml: directories: [{{path: teams/*}}] => files: [{{path: teams/*.json}}]";
    private const string AppOfApps =
        "apps/Chart.yaml >> name: apps;;apps/templates/a.yaml >> kind: Application\n{{ .Values.apps }}";
    private const string Instance = "flux.yaml >> {kind: FluxInstance, metadata: {name: flux}, spec: {sync: {path: prod}}}";

    private const string OwnKind = """
        api.yaml >> apiVersion: apiextensions.crossplane.io/v1
        kind: Composition
        metadata: {name: site}
        spec: {compositeTypeRef: {apiVersion: a.example/v1, kind: XSite}, resources: [{name: a, base: {apiVersion: v1, kind: A}}]}
        """;

    private const string Template = "db.yaml.j2 >> {apiVersion: compose.openova.io/v1alpha1, metadata: {name: {{ app }} }}";

    private readonly PullRequest request = new PullRequest()
        .Has("web.yaml", "{apiVersion: v1, kind: Service, metadata: {name: web}, spec: {ports: [{port: 80}]}}")
        .Has("teams/db.yaml", Database("storage: {size: '${size}', storageClass: '${class}'}\ntier: small"))
        .Has("teams/dns.yaml", Subdomain("'${label}'"))
        .Has("chart/Chart.yaml", "{apiVersion: v2, name: shop, version: 1.0.0}")
        .Has("chart/values.yaml", "{db: {size: 20Gi}, image: 'web:1', prefix: eu}")
        .Has("chart/templates/_helpers.tpl", "{{- define \"name\" }}{{ .Values.prefix }}-shop{{ end }}")
        .Has("chart/templates/web.yaml", "kind: Deployment\nimage: {{ .Values.image }}")
        .Has("chart/templates/db.yaml", Database("storage: {size: {{ .Values.db.size }}}", "{{ include \"name\" . }}"))
        .Has("releases/shop.yaml", """
            apiVersion: helm.toolkit.fluxcd.io/v2
            kind: HelmRelease
            metadata: {name: shop}
            spec: {interval: 1h, chart: {spec: {chart: ./chart}}, values: {db: {size: 50Gi}, image: 'web:2'}}
            """);

    public void Dispose() => request.Dispose();

    [Theory]
    [InlineData("", "chart/values.yaml: 20Gi => 5Gi", "chart/values.yaml")]
    [InlineData("", "chart/values.yaml: eu => us", "chart/values.yaml")]
    [InlineData("", "chart/templates/_helpers.tpl: -shop => -store", "chart/templates/_helpers.tpl")]
    [InlineData("", "releases/shop.yaml: 50Gi => 5Gi", "releases/shop.yaml")]
    [InlineData("", "rm releases", "releases/shop.yaml")]
    [InlineData("", "teams/db.yaml: ${size} => 5Gi", "teams/db.yaml")]
    [InlineData("", "teams/db.yaml: small => large", "teams/db.yaml")]
    [InlineData("", "teams/dns.yaml: ${label} => ${other}", "teams/dns.yaml")]
    [InlineData(RemoteBase, "kustomization.yaml: v1 => v2", "kustomization.yaml")]
    [InlineData(RemoteBase, "kustomization.yaml >> namePrefix: eu-", "kustomization.yaml")]
    [InlineData(RemoteBase, "rm kustomization.yaml", "kustomization.yaml")]
    [InlineData(Tenant, "rm ks.yaml", "ks.yaml")]
    [InlineData(Tenant, "ks.yaml: interval: 1h => targetNamespace: other", "ks.yaml")]
    [InlineData(Set, "set.yaml: teams/* => teams/a*", "set.yaml")]
    [InlineData(Template, "db.yaml.j2: app => name", "db.yaml.j2")]
    [InlineData($"{SetOfFiles};;teams/a.json >> {{a: 1}}", "rm teams/a.json", "teams/a.json")]
    [InlineData(Set, "mv teams/dns.yaml teams/inner/dns.yaml", "teams/inner/dns.yaml")]
    [InlineData($"{AppOfApps};;apps/values.yaml >> apps: [shop]", "apps/values.yaml: [shop] => []", "apps/values.yaml")]
    [InlineData(Instance, "flux.yaml: prod => dev", "flux.yaml")]
    [InlineData($"{OwnKind};;chart/templates/site.yaml >> kind: Site", "rm chart/templates/site.yaml", "templates/site.yaml")]
    [InlineData($"{OwnKind};;a.yaml >> {{kind: ResourceSet, spec: [{{kind: Site, spec: 1}}]}}", "rm a.yaml", "a.yaml")]
    [InlineData("a.yaml >> {kind: ResourceSet, spec: [{kind: Namespace, metadata: {name: a}}]}", "rm a.yaml", "a.yaml")]
    [InlineData(
        "eu.yaml >> db: {size: 9Gi};;releases/shop.yaml: ./chart => ./chart, valuesFiles: [eu.yaml]",
        "eu.yaml: 9Gi => 1Gi",
        "releases/shop.yaml")]
    [InlineData(
        "eu.yaml >> {kind: ConfigMap, metadata: {name: eu}, data: {a: b}};;releases/shop.yaml: interval: 1h => "
            + "valuesFrom: [{kind: ConfigMap, name: eu}]",
        "eu.yaml: a: b => a: c",
        "releases/shop.yaml")]
    [InlineData(
        "flux.yaml >> {kind: HelmRelease, spec: {values: {instance: {sync: {path: prod}}}}}",
        "flux.yaml: prod => dev",
        "flux.yaml")]
    public async Task A_change_that_may_reach_a_claim_is_listed_in_every_format(string earlier, string edits, string file)
    {
        request.After(earlier).Makes(edits);

        var json = await request.DiffAsync("--output", "json");

        var parts = JsonNode.Parse(json.Output)!["unchecked"]!.AsArray();
        Assert.Contains(parts, part => $"{part!["file"]}".EndsWith(file, StringComparison.Ordinal));
        Assert.DoesNotContain("hunter2", json.Output);
        (await request.DiffAsync("--allow-destroy")).Says(1, $"{file}:");
        (await request.DiffAsync("--output", "markdown")).Says(1, "### Unchecked");
        (await request.DiffAsync("--allow-unchecked")).Says(0, "Unchecked: ");
    }

    [Theory]
    [InlineData("", "chart/values.yaml: web:1 => web:3")]
    [InlineData("", "chart/Chart.yaml: 1.0.0 => 1.1.0")]
    [InlineData("", "chart/templates/web.yaml: Deployment => DaemonSet")]
    [InlineData("", "releases/shop.yaml: web:2 => web:3;;releases/shop.yaml: 1h => 2h")]
    [InlineData("", "teams/db.yaml >> # A note.")]
    [InlineData(RemoteBase, "web.yaml: 80 => 8080")]
    [InlineData(RemoteBase, "kustomization.yaml >> images: [{name: web, newTag: '2'}]")]
    [InlineData(Tenant, "ks.yaml: 1h => 2h")]
    [InlineData("", Tenant)]
    public async Task Any_other_change_stays_quiet(string earlier, string edits) =>
        Assert.Equal(new ProcessResult(0, "No changes.\n", ""), await request.After(earlier).Makes(edits).DiffAsync());

    [Fact]
    public async Task A_variable_that_no_guard_needs_leaves_the_rest_to_be_judged() =>
        (await request.Makes("teams/dns.yaml: 192.0.2.10 => 192.0.2.11").DiffAsync()).Says(0, "1 changed");

    [Fact]
    public async Task Validate_names_what_it_did_not_look_into() =>
        (await request.ValidateAsync()).Says(0, "chart/templates/db.yaml:1:1: warning: not checked: a Helm chart");

    [Theory]
    [InlineData("compositionRef: {name: elsewhere}", "rm own.yaml", "it is not known what goes with it")]
    [InlineData("teir: small", "rm own.yaml", "it is not known what goes with it")]
    [InlineData("tier: [", "rm own.yaml", "it is deleted, and could not be read before")]
    [InlineData("tier: small", "own.yaml: tier: small => compositionRef: {name: elsewhere}", "it cannot be composed here")]
    public async Task A_claim_that_cannot_be_composed_does_not_go_unseen(string spec, string edits, string expected) =>
        (await request.Has("own.yaml", Database(spec, "own")).Makes(edits).DiffAsync()).Says(1, expected);

    [Fact]
    public async Task A_submodule_is_compared_if_it_is_checked_out_and_else_unchecked()
    {
        var inner = Path.Join(request.New, "teams");
        await Git.CommitAllAsync(inner);
        await Git.CommitAllAsync(request.New);
        File.Delete(Path.Join(inner, "dns.yaml"));
        await Git.CommitAllAsync(inner);
        await Git.RunAsync(request.New, "add", "teams");

        (await Tool.RunAsync("diff", "--base", "HEAD", request.New)).Says(1, "RELEASES THE NAME");
        request.Makes("rm teams");
        (await Tool.RunAsync("diff", "--base", "HEAD", request.New)).Says(1, "unchecked: this submodule changes");
    }
}
