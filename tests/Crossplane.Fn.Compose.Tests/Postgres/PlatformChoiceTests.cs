namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class PlatformChoiceTests
{
    private const string Settings = """
        {tiers: {analytics: {instances: 2, memory: 32Gi, clusterPatch: {
           affinity: {nodeSelector: {pool: db}, topologyKey: null}, walStorage: {size: 20Gi},
           postgresql: {pg_hba: [hostssl all all 192.0.2.0/24 cert], parameters: {work_mem: 64MB, jit: off}}}}},
         distributions: {timescale: {image: 'registry.example/ts:{major}', extensions: [timescaledb], preload: [timescaledb]}}}
        """;

    private const string Import = "{import: {secretName: old}}";

    [Fact]
    public void A_tiers_patch_is_merged_and_the_claims_parameters_lie_over_its_own()
    {
        var spec = new World("{tier: analytics, postgresql: {parameters: {work_mem: 8MB, jit: default}}}", Settings)
            .Settled().Ask().SpecOf("cluster");

        spec["affinity"].Is("{podAntiAffinityType: preferred, nodeSelector: {pool: db}}");
        spec["postgresql"].Is(
            "{pg_hba: [hostssl all all 192.0.2.0/24 cert], parameters: {work_mem: 8MB, jit: 'off', shared_buffers: 8192MB}}");
        spec["walStorage"].Is("{size: 20Gi}");
    }

    [Theory]
    [InlineData("{bootstrap: {initdb: {database: a}}}", "bootstrap")]
    [InlineData("{imageName: 'a:17'}", "imageName")]
    [InlineData("{storage: {size: 1Gi}}", "storage.size")]
    [InlineData("{storage: {pvcTemplate: {resources: {}}}}", "storage.pvcTemplate.resources")]
    [InlineData("{storage: {pvcTemplate: {storageClassName: a}}}", "storage.pvcTemplate.storageClassName")]
    [InlineData("{resources: {requests: {memory: 1Gi}}}", "resources.requests.memory")]
    [InlineData("{replica: null}", "replica")]
    [InlineData("{plugins: []}", "plugins")]
    [InlineData("{postgresql: null}", "postgresql.shared_preload_libraries")]
    [InlineData("{postgresql: {parameters: {archive_command: 'true'}}}", "postgresql.parameters.archive_command")]
    public void A_patch_cannot_reach_what_the_guards_protect(string patch, string field) =>
        new World("{}", $"{{tiers: {{small: {{clusterPatch: {patch}}}}}}}").Ask()
            .AssertFatal($"input.postgres.tiers.small.clusterPatch.{field}", field);

    [Fact]
    public void A_note_on_a_tiers_parameter_names_the_settings() => Assert.StartsWith(
        "input.postgres.tiers.small.clusterPatch.postgresql.parameters.pgaudit.lgo is ignored",
        new World("{}", "{tiers: {small: {clusterPatch: {postgresql: {parameters: {pgaudit.lgo: all}}}}}}").Ask()
            .Condition("Accepted").Message);

    [Fact]
    public void A_patch_that_could_not_be_read_back_is_never_written() =>
        new World("{}", "{tiers: {small: {clusterPatch: {inheritedMetadata: {labels: {scrape: true}}}}}}").Ask()
            .AssertFatal("input.postgres.tiers.small.clusterPatch.inheritedMetadata.labels.scrape", "must be text");

    [Fact]
    public void A_wal_volume_stays_when_the_next_tier_has_none()
    {
        var answer = new World("{tier: analytics}", Settings).Settled().Edit("{tier: small}");

        answer.AssertHeldBack("spec.tier", "WAL volume stays at 20Gi");
        answer.SpecOf("cluster")["walStorage"].Is("{size: 20Gi}");
    }

    [Fact]
    public void An_object_store_can_be_anybodys_but_keeps_its_folder()
    {
        const string Store = "destinationPath: 'gs://backups', objectStorePatch: {configuration: {googleCredentials: {a: b}";

        new World("{}", $"{{backups: {{{Store}}}}}}}}}").Ask().SpecOf("object-store")["configuration"].Is("""
            {destinationPath: 'gs://backups/team-a', googleCredentials: {a: b}, wal: {compression: gzip},
             data: {compression: gzip}}
            """);
        new World("{}", $"{{backups: {{{Store}, destinationPath: 'gs://all'}}}}}}}}").Ask()
            .AssertFatal("input.postgres.backups.objectStorePatch.configuration.destinationPath", "folder of its own");
    }

    [Fact]
    public void A_distribution_brings_its_image_and_libraries_and_is_fixed_at_creation()
    {
        var world = new World("{distribution: timescale, extensions: [timescaledb]}", Settings).Settled();

        world.Edit("{}").SpecOf("cluster")["imageName"].Is("registry.example/ts:17");
        world.Ask().SpecOf("cluster").At("postgresql/shared_preload_libraries").Is("[timescaledb]");
        world.Settings = "{}";
        world.Ask().AssertFatal("input.postgres.distributions", "runs on timescale");
        new World("{}", Settings).Settled().Edit("{distribution: timescale}").AssertHeldBack("spec.distribution", "import");
    }

    [Theory]
    [InlineData("{tier: analytic}", "spec.tier", "did you mean analytics?")]
    [InlineData("{distribution: timescal}", "spec.distribution", "did you mean timescale?")]
    [InlineData("{locale: de_DX.UTF-8}", "spec.locale", "did you mean de_")]
    [InlineData("{extensions: [timescaledb]}", "spec.extensions[0]", "distribution: timescale")]
    [InlineData("{extensions: [pg_trgm, citex]}", "spec.extensions[1]", "did you mean citext?")]
    public void What_the_platform_lacks_is_refused_with_what_it_has(string spec, string field, string words) =>
        new World(spec, Settings).Ask().AssertFatal(field, words);

    [Fact]
    public void On_a_live_claim_a_missing_extension_is_held_back_and_the_others_are_created()
    {
        var answer = new World().Settled().Edit("{extensions: [postgis, vector]}");

        answer.AssertHeldBack("spec.extensions[0]", "does not have postgis");
        answer.SpecOf("extensions")["extensions"].Is("[{name: vector}]");
    }

    [Theory]
    [InlineData("{}", "C.UTF-8")]
    [InlineData("{locale: de_DE.UTF-8}", "de_DE.UTF-8")]
    [InlineData("{locale: C}", "null")]
    public void A_locale_is_fixed_at_creation_also_for_a_claim_that_takes_the_database_back(string spec, string locale)
    {
        var world = new World(spec).Settled();

        world.DeleteClaim();
        world.Spec = "{locale: fr_FR.UTF-8}";

        world.Settle().AssertHeldBack("spec.locale", "import");
        var initdb = world.Providers.Clusters.Single().At("spec/bootstrap/initdb");
        Assert.All(["localeCollate", "localeCType"], field => initdb.At(field).Is(locale));
    }

    [Fact]
    public void An_import_waits_for_its_secret_shows_no_password_and_forgets_its_source()
    {
        var world = new World(Import);
        world.Settle().AssertUnready("Waiting", "url and password in Secret old");
        Assert.Empty(world.Providers.Clusters);

        world.Providers.Secrets["old"] = new() { ["url"] = "postgres://ann:s3cr%40t@old.example/crm", ["password"] = "s3cr@t" };
        var importing = world.StepUntil(_ => world.Providers.Clusters.Any());
        importing.SpecOf("cluster").At("bootstrap/initdb/import")
            .Is("{type: microservice, databases: [crm], source: {externalCluster: origin}}");
        importing.SpecOf("cluster")["externalClusters"].Is("""
            - name: origin
              connectionParameters: {host: old.example, port: '5432', user: ann, dbname: crm, sslmode: prefer}
              password: {name: old, key: password}
            """);

        world.Providers.Secrets.Clear();
        var done = world.Settled().Ask();
        Assert.Empty(done.Refusals);
        Assert.DoesNotContain("old.example", done["cluster"].ToJsonString());
        new World().Settled().Edit(Import).AssertHeldBack("spec.import", "only when a database is created");
    }

    [Fact]
    public void A_database_name_that_would_not_stay_text_is_not_imported()
    {
        var world = new World(Import);
        world.Providers.Secrets["old"] = new() { ["url"] = "postgres://ann:a@old.example/crm%20port=1", ["password"] = "a" };

        world.Settle().AssertUnready("NeedsAttention", "rename it");

        Assert.Empty(world.Providers.Clusters);
    }

    [Fact]
    public void A_new_image_gets_past_parameters_that_were_still_on_their_way()
    {
        var world = new World("{tier: medium}").Settled();
        world.Spec = "{tier: medium, postgresql: {parameters: {jit: off}}}";
        world.Apply();

        world.Settings = "{images: {'17': 'registry.example/pg:17.9'}}";

        var spec = world.Settled().Providers.Clusters.Single()["spec"];
        spec.At("imageName").Is("registry.example/pg:17.9");
        spec.At("postgresql/parameters/jit").Is("'off'");
    }

    [Fact]
    public void A_server_that_runs_is_not_restarted_for_memory_that_it_has_only_reserved()
    {
        const string Spec = "{postgresql: {parameters: {shared_buffers: 256MB, min_dynamic_shared_memory: 3GB}}}";
        var world = new World(Spec, "{tiers: {small: {memory: 2Gi}}}").Settled();

        world.Settings = "{}";

        Assert.Empty(world.Ask().Refusals);
        new World(Spec).Ask().AssertFatal("spec.postgresql.parameters.min_dynamic_shared_memory", "far beyond");
    }

    [Fact]
    public void Edits_restart_by_a_switchover_except_for_a_first_archiver()
    {
        const string Pinned = $"{{{World.WithBackups}, images: {{'17': 'registry.example/pg:17.9'}}}}";
        var world = new World("{backups: {schedule: none}, storage: {size: 50Gi}}", World.Platform).Settled();

        world.Spec = "{backups: {schedule: none}, tier: medium}";
        world.Settled().Spec = "{tier: medium}";
        (world.Settled().Spec, world.Settings) = ("{tier: medium, postgresql: {parameters: {jit: off}}}", Pinned);

        world.Settled().Providers.Clusters.Single().At("spec/postgresql/parameters/jit").Is("'off'");
        Assert.Equal(["switchover", "restart", "switchover"], world.Providers.Operator.Restarts);
    }
}
