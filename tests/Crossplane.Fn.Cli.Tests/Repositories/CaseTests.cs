namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>Small repositories on which the first release gave a wrong verdict.</summary>
public sealed class CaseTests
{
    [Theory]
    [InlineData("variable-claim-deleted-unseen", 1, "shop/orders: DESTROYS ITS DATA")]
    [InlineData("resourceset-unseen", 1, "rs.yaml:1: unchecked: ResourceSet t has a claim inside")]
    [InlineData("helm-template-unseen", 1, "templates/db.yaml:1: unchecked: a Helm chart makes a claim")]
    [InlineData("prod-removed-dev-added", 1, "shop/orders: left prod for dev")]
    [InlineData("rename-is-green", 1, "Secret shop-db, which was that of PostgresDatabase blog/shop, now points at A NEW, EMPTY")]
    [InlineData("backups-lost-not-flagged", 0, "shop/orders: LOSES ITS BACKUPS")]
    [InlineData("prune-disabled-false-alarm", 0, "is left in place, because it has kustomize.toolkit.fluxcd.io/prune: disabled")]
    [InlineData("flux-variables-rejected", 0, "db.yaml:4:3: warning: metadata.name: is not checked")]
    [InlineData("false-secret-conflict", 0, "2 claims: 0 errors, 0 warnings.")]
    [InlineData("unknown-kind", 1, "claim.yaml:2:1: error: kind: is not a known kind; did you mean PostgresDatabase?")]
    [InlineData("misspelt-settings-kind", 1, "settings.yaml:2:1: error: kind: is not a known kind; did you mean Settings?")]
    [InlineData("yaml-boolean-key", 1, "settings.yaml:3:22: warning: postgres.regions.no: kubectl reads this name as false")]
    public Task Plain_files_need_no_other_program(string name, int status, string expected) => Check(name, status, expected);

    [Theory]
    [NeedsKustomize]
    [InlineData("resources-line-removed", 1, "shop/orders: DESTROYS ITS DATA")]
    [InlineData("overlay-name-prefix", 1, "shop/orders in prod: DESTROYS ITS DATA")]
    [InlineData("patch-says-delete-diff-says-retained", 1, "shop/orders in prod: DESTROYS ITS DATA")]
    [InlineData("patch-shrinks-volume", 1, "prod/patch.yaml:8:13: error: spec.storage.size: the volume stays at 100Gi")]
    [InlineData("flux-kustomization-renamed", 1, "Flux may prune what Kustomization flux-system/orders applied")]
    [InlineData("settings-patch-not-read", 0, "1 claim: 0 errors, 0 warnings.")]
    public Task Overlays_are_built(string name, int status, string expected) => Check(name, status, expected);

    private static async Task Check(string name, int status, string expected)
    {
        var folder = PullRequest.SamplePath($"Cases/{name}");
        if (!Directory.Exists($"{folder}/old"))
        {
            (await Tool.RunAsync("validate", folder)).Says(status, expected);
            return;
        }

        foreach (var format in new[] { "text", "markdown" })
        {
            var result = await Tool.RunAsync("diff", $"{folder}/old", $"{folder}/new", "--output", format);
            (format == "text" || expected.Contains(": error: ") ? result : result with { Error = "" }).Says(status, expected);
        }
    }
}
