namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class RestoreTests
{
    private const string FromShop = "restore: {claimRef: {name: shop}}";

    private const string Settings =
        $"{{{World.WithBackups}, distributions: {{postgis: {{image: 'registry.example/postgis:{{major}}'}}}}}}";

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public void A_restore_is_whole_on_every_operator_and_ready_only_once_nothing_more_restarts(bool isFixed, int restarts)
    {
        var world = new World("{tier: medium, restore: {archive: old}}", World.Platform);
        var cnpg = world.Providers.Operator;
        cnpg.FollowsTimelines = isFixed;
        var wasValidationOff = false;

        var ready = world.StepUntil(answer =>
        {
            wasValidationOff |= answer.Manifest("cluster").At("metadata/annotations")!["cnpg.io/validation"] is not null;
            Assert.True(answer.SpecOf("cluster")["env"] is null || $"{answer.SpecOf("cluster")["instances"]}" == "1");
            return answer.IsReady;
        });

        ready.Status["instances"].Is("2/2");
        Assert.False(cnpg.HasRestoredShort);
        Assert.Equal((!isFixed, restarts), (wasValidationOff, cnpg.Restarts.Count));
        Assert.DoesNotMatch("POD_NAME|cnpg.io/validation|waiting-to-see", ready["cluster"].ToJsonString());
        Assert.True(world.Settle().IsReady);
        Assert.Equal(restarts, cnpg.Restarts.Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Archive_database_version_distribution_and_limits_follow_from_the_source_and_outlive_it(bool isNamespaced)
    {
        var shop = Shop("{database: shop, version: 16, distribution: postgis, postgresql: {parameters: {max_connections: 300}}}",
            isNamespaced);
        shop.Spec = "{database: shop, distribution: postgis, postgresql: {parameters: {max_connections: 120}}}";
        var copy = CopyOf(shop.Settled(), FromShop).Settled();
        var restored = copy.Ask().SpecOf("cluster");

        restored.At("bootstrap/recovery").Is("{source: origin, database: shop, owner: shop}");
        restored.At("externalClusters/0/plugin/parameters/serverName").Is($"{shop.Ask().Status["archive"]}");
        restored["imageName"].Is("registry.example/postgis:16");
        restored.At("postgresql/parameters/max_connections").Is("'300'");

        copy.Required.Clear();
        Assert.Empty(copy.Settle().Refusals);
        Assert.Equal($"{restored}", $"{copy.Ask().SpecOf("cluster")}");
        copy.Edit($"{{{FromShop}, postgresql: {{parameters: {{max_connections: 120}}}}}}")
            .SpecOf("cluster").At("postgresql/parameters/max_connections").Is("'120'");
    }

    [Fact]
    public void An_archive_whose_claim_is_still_there_is_restored_like_that_claim()
    {
        var shop = Shop("{database: shop, postgresql: {parameters: {max_locks_per_transaction: 256}}}");

        var answer = CopyOf(shop, $"restore: {{archive: {shop.Ask().Status["archive"]}}}").Settle();

        Assert.Equal("shop", answer.Connection["dbname"]);
        answer.SpecOf("cluster").At("postgresql/parameters/max_locks_per_transaction").Is("'256'");
        Assert.StartsWith("The restore has what shop had archived", answer.Condition("Accepted").Message);
    }

    [Fact]
    public void Without_the_source_claim_the_claim_says_what_it_cannot_know() => Assert.Contains(
        "its database is taken to be named shop",
        new World("{database: shop, restore: {archive: gone-0a1b2c3d-pg17}}", Settings).Settle().Condition("Accepted").Message);

    [Theory]
    [InlineData($"{FromShop}, version: 18", "spec.version", "written by PostgreSQL 17")]
    [InlineData($"{FromShop}, locale: C", "spec.locale", "locale of its source")]
    [InlineData($"{FromShop}, import: {{secretName: old}}", "spec.import", "either a restore or an import")]
    [InlineData("restore: {claimRef: {name: shop}, archive: a}", "spec.restore", "either archive or claimRef")]
    [InlineData("restore: {claimRef: {name: blog}}", "spec.restore.claimRef.name", "this claim itself")]
    public void What_cannot_work_is_refused_before_anything_is_created(string spec, string field, string words) =>
        CopyOf(Shop("{}"), spec).Ask().AssertFatal(field, words);

    [Theory]
    [InlineData($"{FromShop}, database: other", "spec.database", "is named shop")]
    [InlineData($"{FromShop}, distribution: postgis", "spec.distribution", "the image that shop has")]
    [InlineData("restore: {claimRef: {name: shop}, time: '2026-01-01T00:00:00Z'}", "spec.restore.time", "must be after 2026-06")]
    [InlineData(
        $"{FromShop}, postgresql: {{parameters: {{max_connections: 200}}}}",
        "spec.postgresql.parameters.max_connections",
        "at least the 300")]
    public void What_does_not_fit_the_source_is_not_created(string spec, string field, string words)
    {
        var copy = CopyOf(Shop("{database: shop, postgresql: {parameters: {max_connections: 300}}}"), spec);

        copy.Settle().AssertHeldBack(field, words);

        Assert.Empty(copy.Providers.Clusters);
    }

    [Fact]
    public void A_source_that_fails_to_archive_is_restored_only_by_its_archive_and_with_a_lasting_caveat()
    {
        var shop = Shop("{}");
        shop.Seen("cluster")["status"]!["conditions"]!.AsArray().Add(Yaml.Parse("{type: ContinuousArchiving, status: 'False'}"));
        var archive = $"restore.archive: {shop.Apply().Status["archive"]}";

        CopyOf(shop, FromShop).Settle().AssertUnready("Waiting", archive);

        var copy = CopyOf(shop, $"restore: {{archive: {shop.Ask().Status["archive"]}}}").Settled();
        copy.Required.Clear();
        Assert.Contains("latest commits may be missing", copy.Settle().Condition("Accepted").Message);
    }

    [Fact]
    public void A_restore_waits_for_the_backup_that_its_source_has_requested()
    {
        var shop = Shop("{}");
        shop.Spec = "{backups: {request: now}}";
        shop.Apply();

        CopyOf(shop, FromShop).Settle().AssertUnready("Waiting", "has requested");
        CopyOf(shop.Settled(), FromShop).Settled();
    }

    [Fact]
    public void A_restored_database_is_taken_back_though_its_time_has_expired()
    {
        var shop = Shop("{}");
        var copy = CopyOf(shop, "restore: {claimRef: {name: shop}, time: '2026-06-02T00:00:00Z'}").Settled();
        var later = shop.Composite!.Status.With("restorableSince", ValueView.From(Yaml.Parse("'2026-07-01T00:00:00Z'")));

        copy.DeleteClaim();
        copy.Required["restore-source"] = [new Resource(shop.Composite.Body.With("status", later))];

        Assert.Empty(copy.Settled().Ask().Refusals);
    }

    [Fact]
    public void A_restored_database_gets_its_archiver_without_a_switchover()
    {
        var copy = CopyOf(Shop("{}"), $"{FromShop}, tier: medium, backups: {{schedule: none}}").Settled();

        copy.Spec = $"{{{FromShop}, tier: medium}}";

        Assert.Equal(ConditionStatus.True, copy.Settle().Condition("BackupsWorking").Status);
        Assert.Equal(["restart"], copy.Providers.Operator.Restarts);
    }

    [Fact]
    public void Nothing_is_created_from_a_source_that_is_missing_elsewhere_or_without_backups()
    {
        var failing = new World("{}", Settings) { Name = "shop" };
        failing.Providers.Operator.BackupError = "exit status 1";
        (World Source, string Reason, string Words)[] sources =
        [
            (new World("{}", Settings) { Name = "shop", Namespace = "team-b" }, "Waiting", "There is no PostgresDatabase shop"),
            (new World("{backups: {schedule: none}}", Settings) { Name = "shop" }, "NeedsAttention", "use import"),
            (failing, "Waiting", "first base backup"),
        ];

        Assert.All(sources, each =>
        {
            var copy = CopyOf(each.Source.Settled(), FromShop);
            copy.Settle().AssertUnready(each.Reason, each.Words);
            Assert.Empty(copy.Providers.Clusters);
        });
    }

    [Fact]
    public void A_restored_database_is_taken_back_though_its_source_is_gone()
    {
        var copy = CopyOf(Shop("{database: shop}"), FromShop).Settled();

        copy.DeleteClaim();
        copy.Required.Clear();

        Assert.Equal("shop", copy.Settled().Ask().Connection["dbname"]);
        Assert.Empty(copy.Ask().Refusals);
    }

    [Theory]
    [InlineData("map[active:1 ready:1]", 1, "Waiting", "Setting up primary")]
    [InlineData("map[active:1 ready:1]", 6, "Waiting", "says \"recovery has paused\"")]
    [InlineData("map[failed:2 uncountedTerminatedPods:map[failed:[a]]]", 1, "Waiting", "has failed 2 of its 7 tries")]
    [InlineData("map[conditions:[map[status:True type:Failed]] failed:7]", 1, "NeedsAttention", "after the last archived commit")]
    public void A_restore_that_fails_or_stalls_says_so(string job, int minutes, string reason, string words)
    {
        var world = new World("{restore: {archive: old, time: '2026-05-01t10:00:00z'}}", Settings);
        world.Providers.Operator.UnfinishedJob = job;
        world.Settle();

        world.After(TimeSpan.FromMinutes(minutes)).AssertUnready(reason, words);

        world.Providers.Operator.UnfinishedJob = null;
        Assert.DoesNotContain("first-start", world.Settled().Ask().Keys);
    }

    private static World Shop(string spec, bool isNamespaced = false) =>
        new World(spec, Settings) { Name = "shop", IsNamespaced = isNamespaced }.Settled();

    private static World CopyOf(World source, string spec) => new($"{{{spec}}}", Settings)
    {
        IsNamespaced = source.IsNamespaced,
        Required = { ["restore-source"] = [source.Composite!] },
    };
}
