namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>Pull requests against the folder Argo: an Application of Applications, one of them for another cluster.</summary>
[NeedsKustomize]
public sealed class ArgoTests : IDisposable
{
    private readonly PullRequest request = new("Argo");

    public void Dispose() => request.Dispose();

    [Fact]
    public async Task One_folder_for_two_clusters_is_no_conflict() =>
        Assert.Equal(new ProcessResult(0, "", "3 claims: 0 errors, 0 warnings.\n"), await request.ValidateAsync());

    [Theory]
    [InlineData("", "shop/kustomization.yaml: db.yaml,  => ", 1, "shop/eu-orders: DESTROYS ITS DATA")]
    [InlineData("", "rm applications/shop.yaml", 1, "shop/eu-orders: DESTROYS ITS DATA")]
    [InlineData("", "rm root.yaml", 1, "shop/eu-orders: DESTROYS ITS DATA")]
    [InlineData("", "applications/shop.yaml: eu- => us-", 1, "shop/eu-orders: DESTROYS ITS DATA")]
    [InlineData("", "applications/shop.yaml: namespace: shop => namespace: store", 1, "shop/eu-orders: DESTROYS ITS DATA")]
    [InlineData(
        "",
        "applications/shop.yaml: server: https://kubernetes.default.svc => name: edge",
        1,
        "shop/eu-orders: DESTROYS ITS DATA")]
    [InlineData(
        "",
        "applications/shop.yaml: name: shop => name: store",
        1,
        "Argo CD may prune what Application argocd/shop applied")]
    [InlineData("", "applications/shop.yaml: main => v2", 1, "another branch, tag or address")]
    [InlineData("", "shop/.argocd-source.yaml >> kustomize: {namePrefix: us-}", 1, "or with other overrides")]
    [InlineData("", "applications/blog.yaml: recurse: true => recurse: false", 1, "blog/posts: DESTROYS ITS DATA")]
    [InlineData("", "mv blog/data blog/drafts", 1, "blog/posts: DESTROYS ITS DATA")]
    [InlineData("", "rm applications/blog-edge.yaml", 1, "blog/posts in edge: DESTROYS ITS DATA")]
    [InlineData(
        "shop/db.yaml:   name: orders =>   name: orders\n  annotations: {argocd.argoproj.io/sync-options: Prune=false}",
        "rm applications/shop.yaml",
        1,
        "shop/eu-orders: DESTROYS ITS DATA")]
    [InlineData(
        "shop/db.yaml:   name: orders =>   name: orders\n  annotations: {argocd.argoproj.io/sync-options: Delete=false}",
        "shop/kustomization.yaml: db.yaml,  => ",
        1,
        "shop/eu-orders: DESTROYS ITS DATA")]
    [InlineData(
        "shop/db.yaml:   name: orders =>   name: orders\n  annotations: {argocd.argoproj.io/sync-options: Prune=false}",
        "shop/kustomization.yaml: db.yaml,  => ",
        0,
        "left in place")]
    [InlineData(
        "shop/db.yaml:   name: orders =>   name: orders\n  annotations: {argocd.argoproj.io/sync-options: Delete=false}",
        "rm applications/shop.yaml",
        0,
        "left in place")]
    [InlineData(
        "applications/shop.yaml: prune: true => selfHeal: true",
        "shop/kustomization.yaml: db.yaml,  => ",
        0,
        "does not prune")]
    [InlineData(
        "applications/shop.yaml: resources-finalizer.argocd.argoproj.io => ",
        "rm applications/shop.yaml",
        0,
        "goes without deleting its objects")]
    [InlineData("", "shop/web.yaml: 1.0 => 1.1", 0, "No changes.")]
    [InlineData("", "shop/.argocd-source-shop.yaml >> kustomize: {images: [web:2]}", 0, "No changes.")]
    [InlineData("", "mv blog/data blog/storage", 0, "No changes.")]
    [InlineData(
        "",
        "shop/db.yaml:   name: orders =>   name: orders\n  annotations: {argocd.argoproj.io/hook: PreSync}",
        1,
        "makes it anew at each sync")]
    [InlineData("mv root.yaml .argocd/root.yaml", "rm .argocd", 1, "DESTROYS ITS DATA")]
    [InlineData("", "applications/shop.yaml: fleet.git => fleet", 0, "No changes.")]
    public async Task An_edit_is_judged_by_argos_rules(string earlier, string edits, int status, string expected) =>
        (await request.After(earlier).Makes(edits).DiffAsync()).Says(status, expected);
}
