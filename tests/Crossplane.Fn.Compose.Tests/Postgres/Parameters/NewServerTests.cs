using Crossplane.Fn.Compose.Postgres.Parameters;
using static Crossplane.Fn.Compose.Tests.Postgres.ParameterClaims;

namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class NewServerTests
{
    [Theory]
    [InlineData("work_mem: 8Mi", "did you mean 8MB?")]
    [InlineData("work_mem: 8mb", "did you mean 8MB?")]
    [InlineData("statement_timeout: 5m", "did you mean 5min?")]
    [InlineData("work_mem: 8", "at least 64kB (a bare number counts in kB)")]
    [InlineData("checkpoint_timeout: 2d", "at most 1d")]
    [InlineData("Max_Conections: 200", "did you mean max_connections?")]
    [InlineData("tenant: a", "needs a dot")]
    [InlineData("app.a$b: a", "is not the name")]
    [InlineData("io_workers: 4", "only of 18 and later")]
    [InlineData("old_snapshot_threshold: 1h", "only of 16 and earlier")]
    [InlineData("log_statement: dll", "one of none, ddl, mod, all; did you mean ddl?")]
    [InlineData("block_size: 8192", "set by PostgreSQL itself")]
    [InlineData("timezone: Europe/Berln", "did you mean Europe/Berlin?")]
    [InlineData("lc_time: de_DE.UTF-9", "did you mean de_DE.UTF-8?")]
    [InlineData("lc_time: de_DE.KOI8-R", "must be a locale")]
    [InlineData("lc_time: de_DE.UTF-8@euro", "must be a locale")]
    [InlineData("db_user_namespace: on", "cannot log in", "version: 16")]
    [InlineData("client_encoding: MULE_INTERNAL", "can be converted")]
    [InlineData("huge_pages: on", "no huge pages")]
    [InlineData("max_stack_depth: 8MB", "at most 7680kB")]
    [InlineData("shared_buffers: '0x10MB'", "all that the operator can read")]
    [InlineData("wal_level: hot_standby", "replica or logical")]
    [InlineData("pg_failover_slots.synchronize_slot_names: 'slot:a'", "name_like")]
    [InlineData("max_connections: 100000", "far beyond the 1Gi")]
    [InlineData("wal_buffers: 1100MB", "far beyond the 1Gi")]
    [InlineData("pg_stat_statements.max: 10000000", "far beyond the 1Gi")]
    [InlineData("max_locks_per_transaction: 100000, max_connections: 200", "far beyond the 1Gi")]
    [InlineData("max_wal_size: 8Gi, min_wal_size: 2GB", "did you mean 8GB?")]
    [InlineData("io_method: io_uring", "container runtimes", "version: 18")]
    [InlineData("max_wal_senders: 2", "at least 3", "tier: large")]
    [InlineData("max_replication_slots: 1", "at least 2", "tier: large")]
    public void The_first_parameter_is_refused_with_its_remedy(string parameters, string words, string rest = "version: 17") =>
        new World(With(parameters, rest)).Ask().AssertFatal($"{Root}.{parameters.Split(':')[0]}", words);

    [Theory]
    [InlineData("app.tenant: a b, shared_buffers: 0.5 GB", "app.tenant=a b shared_buffers=0.5 GB")]
    [InlineData("hot_standby_feedback: tr, sort_mem: '0x400'", "hot_standby_feedback=tr shared_buffers=256MB sort_mem=0x400")]
    [InlineData("max_connections: '2e2', max_wal_senders: '010'", "max_connections=200 max_wal_senders=8 shared_buffers=256MB")]
    [InlineData("pgaudit.log: 'all, -misc'", "pgaudit.log=all, -misc shared_buffers=256MB")]
    public void What_works_is_accepted_without_a_word(string parameters, string written)
    {
        var answer = new World(With(parameters)).Ask();

        Assert.Equal(written, answer.Parameters());
        Assert.Equal((ConditionStatus.True, null), (answer.Condition("Accepted").Status, answer.Condition("Accepted").Message));
    }

    [Theory]
    [InlineData("pg_stat_statements.trak", "all", "all", "did you mean pg_stat_statements.track?")]
    [InlineData("auto_explain.log_min_duration", "1sec", "1sec", "is ignored by the server")]
    [InlineData("pgaudit.log", "writes", "writes", "is ignored by the server")]
    [InlineData("lc_monetary", "de_DE.utf8", "de_DE.utf8", "needs an image with that locale")]
    [InlineData("ssl_ciphers", "HIGH", "HIGH", "the image's OpenSSL")]
    [InlineData("file_extend_method", "write_zeros", "write_zeros", "early minor releases")]
    [InlineData("shared_buffers", "1GB", "1GB", "can be killed under load")]
    [InlineData("timezone", "US/Eastern", "America/New_York", "lack the old name")]
    public void What_cannot_be_judged_or_has_no_effect_is_accepted_with_a_note(
        string name, string value, string written, string words)
    {
        var answer = new World(With($"{name}: {value}")).Ask();

        Assert.Empty(answer.Refusals);
        Assert.Contains($"{name}={written}", answer.Parameters());
        Assert.StartsWith($"{Root}.{name} ", answer.Condition("Accepted").Message);
        Assert.Contains(words, answer.Condition("Accepted").Message);
    }

    [Theory]
    [InlineData("Shared_Buffers", true)]
    [InlineData("pg_stat_statements.max", true)]
    [InlineData("autovacuum_max_workers", true)]
    [InlineData("io_method", true)]
    [InlineData("work_mem", false)]
    [InlineData("pg_stat_statements.track", false)]
    [InlineData("block_size", false)]
    [InlineData("app.tenant", false)]
    public void A_parameter_needs_a_restart_if_any_version_says_so(string name, bool needsRestart) =>
        Assert.Equal(needsRestart, RestartParameters.Contains(name));
}
