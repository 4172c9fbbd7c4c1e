namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class BackupTests
{
    [Theory]
    [InlineData("{backups: {schedule: '0 3 * * *'}}", @"0 0 3 \* \* \*")]
    [InlineData("{backups: {schedule: '0 1 * * 0'}}", @"0 0 1 \* \* 0")]
    [InlineData("{backups: {schedule: '0 1 * * 5-7'}}", @"0 0 1 \* \* 0,5,6")]
    [InlineData("{backups: {schedule: daily}}", @"0 \d+ [1-3] \* \* \*")]
    [InlineData("{}", @"0 \d+ [1-3] \* \* 0")]
    [InlineData("{tier: medium}", @"0 \d+ [1-3] \* \* \*")]
    public void A_schedule_gets_its_sixth_field(string spec, string pattern) =>
        Assert.Matches($"^{pattern}$", $"{new World(spec, World.Platform).Ask().SpecOf("backups-pg17")["schedule"]}");

    [Fact]
    public void Archives_lie_in_a_folder_of_the_namespace()
    {
        var store = new World("{backups: {retention: 8w}}", World.Platform).Ask().SpecOf("object-store");

        store.At("configuration/destinationPath").Is("s3://backups/team-a");
        store["retentionPolicy"].Is("8w");
    }

    [Theory]
    [InlineData("{backups: {schedule: daily}}", "spec.backups")]
    [InlineData("{backups: {retention: 7d}}", "spec.backups")]
    [InlineData("{restore: {archive: old}}", "spec.restore")]
    public void Without_backup_storage_asking_for_it_is_refused(string spec, string field) =>
        new World(spec).Ask().AssertFatal(field, "no backup storage");

    [Fact]
    public void A_claim_that_is_rebuilt_from_its_old_archive_writes_to_a_new_and_stable_one()
    {
        var world = new World("{deletionPolicy: Delete}", World.Platform).Settled();
        var old = $"{world.Ask().Status["archive"]}";
        world.DeleteClaim();

        world.Spec = $"{{restore: {{archive: {old}, time: '2026-05-01T10:00:00Z'}}}}";
        var first = world.Step();
        var cluster = world.Settle().SpecOf("cluster");

        Assert.NotEqual(old, $"{first.Status["archive"]}");
        cluster.At("plugins/0/parameters/serverName").Is($"{first.Status["archive"]}");
        cluster.At("externalClusters/0/plugin/parameters/serverName").Is(old);
        cluster["bootstrap"].Is(
            "{recovery: {source: origin, database: app, owner: app, recoveryTarget: {targetTime: '2026-05-01T10:00:00Z'}}}");
    }

    [Fact]
    public void A_claim_cannot_restore_from_the_archive_that_it_writes_to()
    {
        var world = new World("{}", World.Platform);

        world.Edit($"{{restore: {{archive: {world.Ask().Status["archive"]}}}}}")
            .AssertFatal("spec.restore.archive", "own archive");
    }

    [Fact]
    public void A_restore_runs_the_version_that_wrote_the_archive()
    {
        const string Restore = "restore: {archive: blog-3f2a9c01-pg15-hel}";

        Assert.Contains(":15-", $"{new World($"{{{Restore}}}", World.Platform).Ask().SpecOf("cluster")["imageName"]}");
        new World($"{{version: 17, {Restore}}}", World.Platform).Ask().AssertFatal("spec.version", "written by PostgreSQL 15");
    }

    [Fact]
    public void A_running_database_gets_its_schedule_only_once_it_has_the_plugin()
    {
        var world = new World().Settled();
        world.Settings = World.Platform;

        var first = world.Step();

        Assert.DoesNotContain("backups-pg17", first.Keys);
        Assert.Contains("pluginStatus", $"{first["cluster"].At("spec/readiness/celQuery")}");
        world.StepUntil(answer => answer.Keys.Contains("backups-pg17"));
        Assert.Equal(["restart"], world.Providers.Operator.Restarts);
        Assert.Equal(1, world.Providers.Operator.BackupsTaken);
    }

    [Fact]
    public void Taking_restore_out_of_a_restored_claim_changes_nothing()
    {
        var world = new World("{restore: {archive: old}}", World.Platform).Settled();

        Assert.Equal(world.Ask()["cluster"].ToJsonString(), world.Edit("{}")["cluster"].ToJsonString());
    }

    [Fact]
    public void Switching_backups_off_stops_the_schedule_and_switching_them_on_continues_the_archive()
    {
        var world = new World("{}", World.Platform).Settled();
        var archive = $"{world.Ask().Status["archive"]}";

        world.Spec = "{backups: {schedule: none}}";
        world.Settle();
        world.Uid = "0b6c1f0e-0000-4000-8000-000000000002";

        Assert.DoesNotContain(world.Providers.Things.Keys, thing => thing.Contains("ScheduledBackup"));
        world.Edit("{}").Status["archive"].Is(archive);
    }

    [Fact]
    public void A_base_backup_from_before_a_gap_in_the_archive_does_not_count()
    {
        var world = new World("{}", World.Platform).Settled();
        world.Spec = "{backups: {schedule: none}}";
        world.Settle();

        world.Spec = "{}";
        world.StepUntil(answer => answer.Status["lastBackup"]?.ToString() is { Length: > 0 }
            || answer.Condition("BackupsWorking").Status == ConditionStatus.True);

        Assert.Equal(2, world.Providers.Operator.BackupsTaken);
    }
}
