using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>Which other programs are run, and what they can reach.</summary>
[NeedsPrograms]
[UnsupportedOSPlatform("windows")]
public sealed class ProgramTests : IDisposable
{
    private readonly TempFolder tools = new();

    public void Dispose() => tools.Dispose();

    [Theory]
    [InlineData("apps/prod/size.yaml: 100Gi => 5Gi", 1, "apps/prod/size.yaml:1: unchecked: it takes Kustomize")]
    [InlineData("apps/base/kustomization.yaml: dns.yaml,  => ", 1, "apps/base/kustomization.yaml:1: unchecked")]
    [InlineData("apps/prod/kustomization.yaml >> namePrefix: eu-", 1, "apps/prod/kustomization.yaml:1: unchecked")]
    [InlineData("clusters/prod/variables.yaml: 30Gi => 5Gi", 1, "clusters/prod/variables.yaml:1: unchecked")]
    [InlineData("rm clusters/prod/apps.yaml", 1, "clusters/prod/apps.yaml:1: unchecked")]
    [InlineData("namespaces/kustomization.yaml: shop.yaml,  => ", 1, "it goes with Namespace shop")]
    [InlineData("apps/base/web.yaml: 1.0 => 1.1", 0, "No changes.")]
    [InlineData("apps/prod/kustomization.yaml >> images: [{name: web, newTag: '2'}]", 0, "No changes.")]
    [InlineData(
        "namespaces/kustomization.yaml >> patches: [{patch: '{$patch: delete, apiVersion: v1, kind: Namespace, "
            + "metadata: {name: shop}}'}]",
        1,
        "namespaces/kustomization.yaml:2: unchecked")]
    public async Task Without_kustomize_a_change_to_an_overlay_is_unchecked(string edits, int status, string expected)
    {
        using var request = new PullRequest("Flux").Makes(edits);

        request.Shortened(await RunAsync(request.New, tools.Root, "diff", request.Old, request.New)).Says(status, expected);
    }

    [Fact]
    public async Task Without_kustomize_claims_are_validated_as_they_are_written()
    {
        using var request = new PullRequest()
            .Has("kustomization.yaml", "resources: [db.yaml]")
            .Has("db.yaml", Database("teir: a"));

        var result = await RunAsync(request.New, tools.Root, "validate", ".");

        result.Says(1, "db.yaml:7:3: error: spec.teir");
        result.Says(1, "kustomization.yaml:1:1: warning: not checked: it takes Kustomize");
    }

    [Fact]
    public async Task Kustomize_builds_only_roots_that_hold_a_claim_and_the_same_files_once()
    {
        using var request = new PullRequest()
            .Has("base/kustomization.yaml", "resources: [db.yaml]")
            .Has("base/db.yaml", Database())
            .Has("prod/kustomization.yaml", "resources: [../base]")
            .Has("web/kustomization.yaml", "resources: [namespace.yaml]")
            .Has("web/namespace.yaml", "{apiVersion: v1, kind: Namespace, metadata: {name: web}}")
            .Makes("web/kustomization.yaml >> namePrefix: eu-");
        WriteProgram(tools.PathOf("kustomize"), $"echo \"$@\" >> {tools.PathOf("calls")}");

        await RunAsync(request.New, tools.Root, "diff", request.Old, request.New);

        Assert.Matches(@"^build --load-restrictor=\w+ \S+/prod$", Assert.Single(File.ReadAllLines(tools.PathOf("calls"))));
    }

    [Fact]
    [NeedsKustomize]
    public async Task No_program_of_the_pull_request_is_run()
    {
        using var request = new PullRequest().Has("db.yaml", Database()).Has("plugin.yaml", """
            apiVersion: plugins.example/v1
            kind: Generator
            metadata: {name: a, annotations: {config.kubernetes.io/function: 'exec: {path: ./kustomize}'}}
            """).Has("kustomization.yaml", "resources: [db.yaml]\n");
        await Git.CommitAllAsync(request.New);
        request.Makes("kustomization.yaml >> generators: [plugin.yaml]");
        foreach (var name in new[] { "git", "kubectl", "kustomize" })
        {
            WriteProgram(Path.Join(request.New, name), $"echo > {tools.PathOf("ran")}");
        }

        var searched = $".:{Environment.GetEnvironmentVariable("PATH")}";
        var result = await RunAsync(request.New, searched, "diff", "--base", "HEAD", ".");

        result.Says(1, "kustomization.yaml:2: unchecked: a Kustomize plugin");
        Assert.False(File.Exists(tools.PathOf("ran")));
    }

    [Theory]
    [NeedsKustomize]
    [InlineData("bases: [ADDRESS]")]
    [InlineData("Bases: [ADDRESS]")]
    [InlineData("ba\u017Fes: [ADDRESS]")]
    [InlineData("components: [ADDRESS]")]
    [InlineData("crds: [ADDRESS]")]
    [InlineData("configurations: [ADDRESS]")]
    [InlineData("openapi: {path: ADDRESS}")]
    [InlineData("patches: [{Path: ADDRESS}]")]
    [InlineData("patchesStrategicMerge: [ADDRESS]")]
    [InlineData("patchesJson6902: [{target: {name: blog}, path: ADDRESS}]")]
    [InlineData("replacements: [{path: ADDRESS}]")]
    [InlineData("configMapGenerator: [{name: a, files: [key=ADDRESS]}]")]
    [InlineData("secretGenerator: [{name: a, envs: [ADDRESS]}]")]
    [InlineData("transformers: [ADDRESS]")]
    [InlineData("transformers: ['{apiVersion: builtin, kind: PatchTransformer, metadata: {name: a}, path: ADDRESS}']")]
    [InlineData("helmCharts: [{name: a, repo: ADDRESS, valuesInline: {group: compose.openova.io}}]")]
    [InlineData(
        "transformers: ['{apiVersion: builtin, kind: List, items: [{apiVersion: builtin, kind: PatchTransformer, "
            + "metadata: {name: a}, path: ADDRESS}]}']")]
    public async Task Nothing_is_fetched(string line)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var request = new PullRequest().Has("kustomization.yaml", "resources: [db.yaml]\n").Has("db.yaml", Database());
        request.Makes($"kustomization.yaml >> {line.Replace("ADDRESS", $"http://{listener.LocalEndpoint}/a.yaml")}");

        var result = await RunAsync(request.New, Environment.GetEnvironmentVariable("PATH"), "diff", request.Old, request.New);

        Assert.False(listener.Pending());
        result.Says(1, "unchecked");
    }

    [Theory]
    [InlineData("../outside.env")]
    [InlineData("link.env")]
    [InlineData("OUTSIDE")]
    [InlineData(".git/config")]
    public async Task Nothing_outside_the_repository_is_read(string file)
    {
        var outside = tools.Write("outside.env", "size=hunter2");
        tools.Write("repository/db.yaml", Database());
        var reference = file.Replace("OUTSIDE", outside);
        tools.Write("repository/kustomization.yaml", $"resources: [db.yaml]\nconfigMapGenerator: [envs: [{reference}]]");
        File.CreateSymbolicLink(tools.PathOf("repository/link.env"), outside);
        await Git.CommitAllAsync(tools.PathOf("repository"));

        (await Tool.RunAsync("validate", tools.PathOf("repository"))).Says(1, "leads out of the repository");
    }

    [Fact]
    [NeedsKustomize]
    public async Task A_path_that_looks_like_a_patch_is_not_opened()
    {
        var outside = tools.Write("patch.yaml", Database("tier: hunter2"));
        var upwards = string.Concat(Enumerable.Repeat("/..", 20));
        using var request = new PullRequest().Has("db.yaml", Database())
            .Has("kustomization.yaml", $"resources: [db.yaml]\npatchesStrategicMerge: ['{{{upwards}{outside}']");

        (await request.ValidateAsync()).Says(1, "Kustomize cannot build this");
    }

    private static void WriteProgram(string path, string script)
    {
        File.WriteAllText(path, $"#!/bin/sh\n{script}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
    }

    private static Task<ProcessResult> RunAsync(string within, string? path, params string[] arguments) => ChildProcess.RunAsync(
        "/bin/sh",
        ["-c", "cd \"$0\" && exec \"$@\"", within, ChildProcess.Built("openova-compose"), .. arguments],
        new Dictionary<string, string?> { ["PATH"] = path });
}
