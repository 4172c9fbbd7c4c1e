namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class CnpgTests
{
    [Theory]
    [InlineData("small", "1", "10Gi", "null", "preferred", "false")]
    [InlineData("medium", "2", "50Gi", "{method: any, number: 1, dataDurability: preferred}", "preferred", "true")]
    [InlineData("large", "3", "200Gi", "{method: any, number: 1, dataDurability: required}", "required", "true")]
    public void A_tier_sets_size_and_availability(
        string tier,
        string instances,
        string size,
        string synchronous,
        string spread,
        string budget)
    {
        var cluster = new World($"{{tier: {tier}}}").Ask().SpecOf("cluster");

        cluster["instances"].Is(instances);
        cluster.At("storage/size").Is(size);
        cluster.At("postgresql/synchronous").Is(synchronous);
        cluster.At("affinity/podAntiAffinityType").Is(spread);
        cluster["enablePDB"].Is(budget);
    }

    [Fact]
    public void Settings_change_single_fields_of_a_tier_and_pin_images()
    {
        var settings =
            "{tiers: {large: {instances: 1, cpu: 2}}, images: {'16': 'images.example:5000/pg:16.4-bookworm'}, "
                + "storageClass: slow}";

        var cluster = new World("{tier: large, version: '16'}", settings).Ask().SpecOf("cluster");

        cluster["resources"].Is("{requests: {cpu: '2', memory: 16Gi}, limits: {memory: 16Gi}}");
        cluster.At("postgresql/synchronous").Is("null");
        cluster["imageName"].Is("images.example:5000/pg:16.4-bookworm");
        cluster["storage"].Is("{size: 200Gi, storageClass: slow}");
    }

    [Fact]
    public void Parameters_of_any_type_become_text()
    {
        var spec =
            "{postgresql: {parameters: {Max_Connections: 200, jit: off, random_page_cost: 1.1, big.number: 10737418240, "
                + "work_mem: default}}}";

        new World(spec).Ask().SpecOf("cluster").At("postgresql/parameters")
            .Is(
                "{max_connections: '200', jit: 'off', random_page_cost: '1.1', big.number: '10737418240', "
                    + "shared_buffers: 256MB}");
    }

    [Fact]
    public void Extensions_get_a_database_object_that_never_drops_data_and_their_libraries()
    {
        var answer = new World("{database: shop, extensions: [vector, pg_stat_statements]}").Ask();

        answer.SpecOf("extensions")["extensions"].Is("[{name: pg_stat_statements}, {name: vector}]");
        answer.SpecOf("extensions")["databaseReclaimPolicy"].Is("retain");
        answer.SpecOf("cluster").At("postgresql/parameters/pg_stat_statements.track").Is("top");
    }

    [Fact]
    public void With_a_pooler_the_secret_points_at_it()
    {
        var answer = new World("{pooler: {enabled: true, poolMode: transaction}}").Settle();

        Assert.Equal($"{answer.Manifest("pooler").At("metadata/name")}.team-a.svc.cluster.local", answer.Connection["host"]);
        answer.SpecOf("pooler").At("pgbouncer/poolMode").Is("transaction");
    }

    [Fact]
    public void Every_option_is_switched_off_by_an_explicit_value()
    {
        var world = new World(
            "{extensions: [vector], pooler: {enabled: true}, monitoring: {enabled: true}, postgresql: {parameters: "
                + "{jit: 'off'}}}",
            $"{{{World.WithBackups}}}").Settled();
        Assert.Equal(
            [
                "backups-pg17", "certificate", "cluster", "credentials", "extensions", "object-store", "pod-monitor", "pooler",
                "pooler-pods",
            ],
            world.Ask().Keys);

        var off = world.Edit("""
            {extensions: [], pooler: {enabled: false}, monitoring: {enabled: false}, postgresql: {parameters: {jit: default}},
             backups: {schedule: none}, restore: {archive: ''}, region: '', storage: {storageClass: ''}, confirmVersion: 0,
             passwordSecretRef: {name: ''}, placement: {mode: single-region, regions: [], primary: ''},
             external: {secretName: ''}}
            """);

        Assert.Equal(["certificate", "cluster", "credentials"], off.Keys);
        Assert.True(System.Text.Json.Nodes.JsonNode.DeepEquals(new World().Ask().SpecOf("cluster"), off.SpecOf("cluster")));
    }

    [Fact]
    public void A_region_chooses_the_provider_config_and_the_domain()
    {
        var answer = new World("{region: hel}", World.Platform).Settle();

        Assert.All(answer.Keys, key => answer[key].At("spec/providerConfigRef/name").Is("k-hel"));
        Assert.EndsWith(".team-a.svc.hel.example", answer.Connection["host"]);
    }

    [Fact]
    public void Without_configured_regions_the_claim_says_that_its_region_is_a_label()
    {
        var answer = new World("{region: fsn}").Ask();

        answer.Manifest("cluster").At("metadata/labels")!["openova.io/region"].Is("fsn");
        Assert.Contains("list no regions", answer.Condition("Accepted").Message);
    }

    [Fact]
    public void The_status_tells_the_owner_what_matters()
    {
        var world = new World("{tier: medium, region: fsn}", World.Platform).Settled();
        var archive = $"{world.Ask().Status["archive"]}";
        world.Seen("object-store")["status"] = Yaml.Parse(
            $"serverRecoveryWindow: {{{archive}: {{firstRecoverabilityPoint: '2026-05-01T00:00:00Z', "
                + "lastSuccessfulBackupTime: '2026-05-09T00:00:00Z'}}");

        var answer = world.Ask();

        answer.Status.Is($$"""
            {cluster: {{answer.Manifest("cluster").At("metadata/name")}}, host: {{answer.Connection["host"]}}, port: 5432,
             database: app, username: app, sslMode: require, passwordSecret: {{answer["credentials"].At("metadata/name")}},
             readOnlyHost: {{answer.Connection["host"].Replace("-rw.", "-ro.")}},
             certificateSecret: {{answer["certificate"].At("metadata/name")}},
             version: 17, phase: Cluster in healthy state, instances: 2/2, storage: 50Gi, primaryRegion: fsn,
             archive: {{archive}}, lastBackup: '2026-05-09T00:00:00Z', restorableSince: '2026-05-01T00:00:00Z'}
            """);
    }

    [Theory]
    [InlineData(
        "{postgresql: {parameters: {Archive_Command: x}}}",
        "spec.postgresql.parameters.Archive_Command",
        "belongs to the operator")]
    [InlineData(
        "{postgresql: {parameters: {include: /etc/passwd}}}",
        "spec.postgresql.parameters.include",
        "belongs to the operator")]
    [InlineData("{postgresql: {parameters: {'a = 1': x}}}", "spec.postgresql.parameters.a = 1", "is not the name")]
    [InlineData("{postgresql: {parameters: {jit: \"on\\nssl = off\"}}}", "spec.postgresql.parameters.jit", "one line")]
    [InlineData("{postgresql: {parameters: {jit: [a]}}}", "spec.postgresql.parameters.jit", "one line")]
    [InlineData("{postgresql: {parameters: {JIT: on, jit: off}}}", "spec.postgresql.parameters.jit", "set twice")]
    [InlineData(
        "{postgresql: {parameters: {shared_buffers: 256Mi}}}",
        "spec.postgresql.parameters.shared_buffers",
        "such as 256MB")]
    [InlineData(
        "{postgresql: {parameters: {shared_buffers: 2GB}}}",
        "spec.postgresql.parameters.shared_buffers",
        "more than the 1Gi")]
    [InlineData("{postgresql: {parameters: {wal_level: minimal}}}", "spec.postgresql.parameters.wal_level", "replica or logical")]
    [InlineData(
        "{tier: large, postgresql: {parameters: {wal_log_hints: off}}}",
        "spec.postgresql.parameters.wal_log_hints",
        "stay on")]
    [InlineData(
        "{postgresql: {parameters: {max_wal_size: 64MB}}}",
        "spec.postgresql.parameters.max_wal_size",
        "below max_wal_size")]
    [InlineData(
        "{postgresql: {parameters: {pg_failover_slots.a: 1}}}",
        "spec.postgresql.parameters.hot_standby_feedback",
        "be on")]
    [InlineData("{database: postgres}", "spec.database", "for itself")]
    [InlineData("{database: pg_mine}", "spec.database", "for itself")]
    [InlineData("{extensions: [pgvector]}", "spec.extensions[0]", "such as vector")]
    [InlineData("{storage: {size: 0Gi}}", "spec.storage.size", "at least 100Mi")]
    [InlineData("{backups: {schedule: '0 0 3 * * *'}}", "spec.backups.schedule", "five cron fields")]
    [InlineData("{region: mars}", "spec.region", "fsn, hel, nbg")]
    [InlineData("{placement: {mode: active-active}}", "spec.placement.mode", "one writable primary")]
    [InlineData("{external: {secretName: x}}", "spec.external", "backend cnpg cannot")]
    public void What_could_not_work_is_refused_in_the_claims_words(string spec, string field, string words) =>
        new World(spec, World.Platform).Ask().AssertFatal(field, words);

    [Theory]
    [InlineData("{image: 'pg:latest'}", "input.postgres.image")]
    [InlineData("{image: 'pg:17'}", "input.postgres.image")]
    [InlineData("{images: {'17': 'pg:16.4'}}", "input.postgres.images.17")]
    [InlineData("{tiers: {Huge: {}}}", "input.postgres.tiers.Huge")]
    [InlineData("{tiers: {small: {storage: 10GB}}}", "input.postgres.tiers.small.storage")]
    [InlineData("{tiers: {small: {synchronous: required}}}", "input.postgres.tiers.small.synchronous")]
    [InlineData("{backups: {destinationPath: backups, credentialsSecret: s3}}", "input.postgres.backups.destinationPath")]
    [InlineData("{backups: {destinationPath: 's3://b'}}", "input.postgres.backups.credentialsSecret")]
    [InlineData("{backup: {}}", "input.postgres.backup")]
    public void Wrong_settings_are_refused_by_field(string settings, string field)
    {
        var answer = new World("{}", settings).Ask();

        answer.AssertFatal(field, field);
        Assert.Equal("InvalidInput", answer.Condition("Accepted").Reason);
    }
}
