namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class ExtraBackupTests
{
    [Fact]
    public void A_failed_backup_is_retried_after_growing_pauses_until_one_succeeds()
    {
        var world = new World("{}", World.Platform);
        var cnpg = world.Providers.Operator;
        cnpg.BackupError = "exit status 1";

        var failed = world.Settled().Ask().Condition("BackupsWorking");
        Assert.Equal(("BackupFailed", 1), (failed.Reason, cnpg.BackupsTaken));
        Assert.Contains("-c plugin-barman-cloud has the cause. It is tried again", failed.Message);

        int SecondsUntilNextTry()
        {
            var taken = cnpg.BackupsTaken;
            return Enumerable.Range(1, 200).First(_ => world.Step().IsReady && cnpg.BackupsTaken > taken);
        }

        SecondsUntilNextTry();
        Assert.InRange(SecondsUntilNextTry(), 30, 35);
        Assert.InRange(SecondsUntilNextTry(), 60, 65);

        cnpg.BackupError = null;
        int TakenAfter(TimeSpan span) => world.After(span).IsReady ? cnpg.BackupsTaken : -1;
        Assert.Equal([5, 5], [TakenAfter(TimeSpan.FromMinutes(2)), TakenAfter(TimeSpan.FromDays(1))]);
        Assert.Equal(ConditionStatus.True, world.Ask().Condition("BackupsWorking").Status);
        Assert.DoesNotContain(world.Providers.Things.Keys, thing => thing.Contains("/Backup/"));
    }

    [Fact]
    public void Each_new_request_takes_one_backup_on_the_primary()
    {
        var world = new World("{}", World.Platform).Settled();
        var cnpg = world.Providers.Operator;

        var asked = world.Edit("{backups: {request: first}}");
        asked.SpecOf(asked.Keys.Single(key => key.StartsWith("request-", StringComparison.Ordinal)))["target"].Is("primary");
        Assert.Equal(("Waiting", true), (asked.Condition("BackupsWorking").Reason, asked.IsReady));

        world.Settle().Status["requestedBackup"].Is("first");
        world.After(TimeSpan.FromDays(60)).Status["requestedBackup"].Is("first");
        Assert.Equal(2, cnpg.BackupsTaken);
        Assert.DoesNotContain(world.Providers.Things.Keys, thing => thing.Contains("/Backup/"));

        world.Spec = "{backups: {request: second}}";
        cnpg.BackupError = "disk full";
        Assert.StartsWith("disk full", world.Settle().Condition("BackupsWorking").Message);
        world.Ask().Status["requestedBackup"].Is("first");

        cnpg.BackupError = null;
        world.After(TimeSpan.FromMinutes(1)).Status["requestedBackup"].Is("second");
    }

    [Fact]
    public void A_request_without_backups_is_held_back() =>
        new World("{backups: {schedule: none, request: now}}", World.Platform).Ask()
            .AssertHeldBack("spec.backups.request", "off");

    [Fact]
    public void What_no_longer_applies_is_emptied_in_the_status()
    {
        var world = new World("{placement: {mode: active-hotstandby, regions: [fsn, hel]}}", World.Platform).Settled();

        world.Spec = "{placement: {regions: [fsn], retire: [hel]}, backups: {schedule: none}}";
        var status = world.Settle().Status;

        status["standbyRegions"].Is("[]");
        Assert.All(["archive", "lastBackup", "restorableSince"], field => status[field].Is("''"));
    }
}
