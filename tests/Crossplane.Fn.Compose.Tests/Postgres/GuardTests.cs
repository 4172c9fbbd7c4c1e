using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests.Postgres;

/// <summary>Data outlives mistakes.</summary>
public sealed class GuardTests
{
    [Theory]
    [InlineData("{storage: {size: 9Gi}}", "{storage: {size: 7Gi}}", "spec.storage.size", "storage/size", "9Gi")]
    [InlineData("{tier: large}", "{tier: small}", "spec.tier", "storage/size", "200Gi")]
    [InlineData(
        "{storage: {storageClass: a}}",
        "{storage: {storageClass: b}}",
        "spec.storage.storageClass",
        "storage/storageClass",
        "a")]
    [InlineData("{}", "{storage: {storageClass: b}}", "spec.storage.storageClass", "storage/storageClass", "null")]
    [InlineData("{}", "{database: other}", "spec.database", "bootstrap/initdb/database", "app")]
    [InlineData("{}", "{restore: {archive: old-1}}", "spec.restore", "bootstrap/recovery", "null")]
    [InlineData(
        "{restore: {archive: old-1}}",
        "{restore: {archive: old-2}}",
        "spec.restore",
        "externalClusters/0/plugin/parameters/serverName",
        "old-1")]
    public void An_unsafe_edit_keeps_the_live_value_and_says_so(
        string before,
        string after,
        string field,
        string path,
        string kept)
    {
        var answer = new World(before, World.Platform).Settled().Edit(after);

        answer.AssertHeldBack(field, field);
        answer.SpecOf("cluster").At(path).Is(kept);
    }

    [Fact]
    public void A_held_edit_blocks_no_other_and_warns_only_once()
    {
        var world = new World("{storage: {size: 9Gi}}").Settled();
        world.Spec = "{storage: {size: 7Gi}, pooler: {enabled: true}}";

        var first = world.Apply();

        Assert.Contains("pooler", first.Keys);
        Assert.Equal(Severity.Warning, Assert.Single(first.Response.Results).Severity);
        Assert.Empty(world.Apply().Response.Results);
    }

    [Fact]
    public void A_volume_that_was_grown_by_hand_is_not_shrunk()
    {
        var world = new World().Settled();

        world.Seen("cluster")["spec"]!["storage"]!["size"] = "15Gi";

        world.Ask().SpecOf("cluster").At("storage/size").Is("15Gi");
    }

    [Fact]
    public void Equal_quantities_pass() =>
        Assert.Empty(new World("{storage: {size: 1Gi}}").Settled().Edit("{storage: {size: 1024Mi}}").Refusals);

    [Theory]
    [InlineData("{version: 16}", "cannot be downgraded")]
    [InlineData("{version: 16, confirmVersion: 16}", "cannot be downgraded")]
    [InlineData("{version: 18}", "Set confirmVersion: 18")]
    [InlineData("{version: 18, confirmVersion: 17}", "Set confirmVersion: 18")]
    public void The_version_stays_without_a_go_ahead(string spec, string words)
    {
        var answer = new World().Settled().Edit(spec);

        answer.AssertHeldBack("spec.version", words);
        Assert.Contains(":17-", $"{answer.SpecOf("cluster")["imageName"]}");
    }

    [Fact]
    public void A_confirmed_upgrade_starts_a_new_archive_with_a_backup_of_its_own()
    {
        var world = new World("{}", World.Platform).Settled();
        var archive = $"{world.Ask().Status["archive"]}";

        world.Spec = "{version: 18, confirmVersion: 18}";
        var during = world.Apply();
        var after = world.Settle();

        Assert.Contains(":18-", $"{during.SpecOf("cluster")["imageName"]}");
        Assert.NotEqual(archive, $"{during.Status["archive"]}");
        Assert.Equal($"{during.Status["archive"]}", $"{after.Status["archive"]}");
        Assert.Contains("backups-pg17", during.Keys);
        Assert.Contains("backups-pg18", after.Keys);
    }

    [Fact]
    public void An_upgrade_that_failed_can_be_taken_back()
    {
        var world = new World("{}", World.Platform).Settled();
        var archive = $"{world.Ask().Status["archive"]}";
        world.Spec = "{version: 18, confirmVersion: 18}";
        Assert.Contains("majorVersion == 18", $"{world.Step()["cluster"].At("spec/readiness/celQuery")}");
        world.Seen("cluster")["status"]!["pgDataImageInfo"]!["majorVersion"] = 17;

        var back = world.Edit("{version: 17, confirmVersion: 17}");

        Assert.Contains(":17-", $"{back.SpecOf("cluster")["imageName"]}");
        back.Status["archive"].Is(archive);
    }

    [Fact]
    public void A_refused_claim_warns_that_its_new_retention_is_not_in_force() =>
        new World("{deletionPolicy: Delete}").Settled().Edit("{backend: shared}").AssertFatal("spec.backend", "do not delete");

    [Fact]
    public void A_provider_config_under_which_nothing_exists_can_be_corrected()
    {
        var world = new World("{}", "{providerConfig: typo}");
        world.Apply();

        world.Settings = "{}";

        Assert.True(world.Settle().IsReady);
    }

    [Theory]
    [InlineData("{version: 14}", "{version: 15, confirmVersion: 15}", "16 or later")]
    [InlineData("{version: 16}", "{version: 17, confirmVersion: 17}", "from Debian bookworm to trixie")]
    public void An_upgrade_that_the_operator_cannot_do_is_held(string before, string after, string words) =>
        new World(before, "{images: {'16': 'pg:16.4-bookworm'}}").Settled().Edit(after).AssertHeldBack("spec.version", words);

    [Fact]
    public void New_platform_defaults_leave_a_live_database_as_it_is()
    {
        var world = new World().Settled();
        var before = world.Ask().Response.Serialize().ToArray();

        world.Settings = "{defaultVersion: 18, storageClass: fast}";

        Assert.Equal(before, world.Ask().Response.Serialize().ToArray());
    }

    [Theory]
    [InlineData("{}", "{backend: shared}", "spec.backend")]
    [InlineData("{backend: shared}", "{backend: cozystack}", "spec.backend")]
    [InlineData("{backend: cozystack}", "{backend: external, external: {secretName: s}}", "spec.backend")]
    [InlineData("{region: fsn}", "{region: hel}", "spec.region")]
    [InlineData("{}", "{region: hel}", "spec.region")]
    [InlineData("{region: fsn}", "{placement: {mode: active-hotstandby, regions: [hel, nbg]}}", "spec.placement.regions")]
    public void A_move_is_refused_whole(string before, string after, string field) =>
        new World(before, World.Platform).Settled().Edit(after).AssertFatal(field, field);

    [Fact]
    public void Settings_cannot_move_a_database_to_another_cluster()
    {
        var world = new World().Settled();

        world.Settings = "{providerConfig: elsewhere}";

        world.Ask().AssertFatal("input.postgres.providerConfig", "runs under ProviderConfig default");
    }

    [Fact]
    public void Settings_cannot_drop_the_region_of_a_live_database()
    {
        var world = new World("{region: fsn}", World.Platform).Settled();

        world.Settings = "{regions: {hel: {providerConfig: hel}}}";

        world.Ask().AssertFatal("input.postgres.regions", "runs in fsn");
    }

    [Fact]
    public void Another_composition_cannot_drop_a_live_database()
    {
        var world = new World().Settled();

        world.Input =
            $"{{apiVersion: {Api.InputVersion}, kind: Resources, resources: [{{name: a, base: {{apiVersion: v1, kind: A}}}}]}}";

        world.Ask().AssertFatal("spec", "would drop 'cluster'");
    }

    [Theory]
    [InlineData("cnpg", false)]
    [InlineData("cnpg", true)]
    [InlineData("shared", false)]
    [InlineData("shared", true)]
    [InlineData("cozystack", false)]
    [InlineData("cozystack", true)]
    public void Deleting_a_claim_keeps_the_data_unless_it_says_delete(string backend, bool isNamespaced)
    {
        var world = new World($"{{backend: {backend}}}") { IsNamespaced = isNamespaced }.Settled();
        var (things, url) = (world.Providers.Things.Keys.ToList(), world.Ask().Connection["url"]);

        world.DeleteClaim();
        Assert.Equal(things, world.Providers.Things.Keys);

        world.Spec = $"{{backend: {backend}, deletionPolicy: Delete}}";
        Assert.Equal(url, world.Settle().Connection["url"]);
        world.DeleteClaim();
        Assert.DoesNotContain(world.Providers.Things.Keys, thing => !thing.Contains("/Grant/"));
    }

    [Fact]
    public void A_new_claim_takes_retained_data_back_without_upgrading_shrinking_or_changing_its_archive()
    {
        var world = new World("{version: 16, database: shop, storage: {size: 30Gi}}", World.Platform).Settled();
        string Cluster() => $"{world.Providers.Clusters.Single()["metadata"]} {world.Providers.Clusters.Single()["spec"]}";
        var before = Cluster();

        world.DeleteClaim();
        world.Spec = "{}";

        world.Settle().AssertHeldBack("spec.tier", "set storage.size: 30Gi");
        Assert.Equal(before, Cluster());
    }

    [Fact]
    public void A_larger_tier_grows_the_volume_before_anything_else()
    {
        var world = new World().Settled();
        world.Spec = "{tier: medium}";

        var first = world.Step().SpecOf("cluster");
        var second = world.Step().SpecOf("cluster");

        Assert.Equal(("50Gi", "1Gi"), ($"{first.At("storage/size")}", $"{first.At("resources/limits/memory")}"));
        Assert.Equal(("50Gi", "4Gi"), ($"{second.At("storage/size")}", $"{second.At("resources/limits/memory")}"));
    }
}
