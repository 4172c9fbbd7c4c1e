using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;
using CsCheck;
using static Crossplane.Fn.Compose.Tests.Postgres.ParameterClaims;

namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class LiveServerTests
{
    [Theory]
    [InlineData("work_mem: 4MB", "work_mem: 8Mi", "work_mem", "it stays 4MB", "shared_buffers=256MB work_mem=4MB")]
    [InlineData("", "work_mem: 8Mi", "work_mem", "it is left out", "shared_buffers=256MB")]
    [InlineData("", "port: 1", "port", "belongs to the operator", "shared_buffers=256MB")]
    [InlineData("app.key: secret", "app.key: [a]", "app.key", "it keeps its value", "shared_buffers=256MB")]
    [InlineData("max_connections: 50", "max_connections: 3", "max_connections", "it stays 50", "max_connections=50")]
    [InlineData(
        "min_wal_size: 512MB",
        "min_wal_size: 512MB, max_wal_size: 256MB",
        "max_wal_size",
        "it is left out",
        "min_wal_size=512MB shared_buffers=256MB")]
    [InlineData(
        "min_wal_size: 2GB, max_wal_size: 4GB",
        "min_wal_size: 2GB",
        "max_wal_size",
        "it stays 4GB",
        "max_wal_size=4GB min_wal_size=2GB")]
    [InlineData(
        "max_connections: 40000, max_locks_per_transaction: 10",
        "max_connections: 40000, max_locks_per_transaction: default",
        "max_locks_per_transaction",
        "it stays 10",
        "max_connections=40000 max_locks_per_transaction=10")]
    [InlineData(
        "",
        "pg_failover_slots.drop_extra_slots: off",
        "hot_standby_feedback",
        "pg_failover_slots.drop_extra_slots is left out",
        "jit=off shared_buffers=256MB")]
    public void A_bad_edit_is_held_back_and_the_rest_is_applied(
        string before, string edit, string name, string words, string kept)
    {
        var world = new World(With(before)).Settled();

        var answer = world.Edit(With($"{edit}, jit: off"));

        answer.AssertHeldBack($"{Root}.{name}", words);
        Assert.Contains("jit=off", answer.Parameters());
        Assert.Contains(kept, answer.Parameters());
        Assert.DoesNotMatch("8Mi|port|max_wal_size=256MB", answer.Parameters());
        Assert.Equal(answer.Parameters(), world.Settle().Parameters());
    }

    [Theory]
    [InlineData("work_mem: 8Mi", "jit=off shared_buffers=256MB")]
    [InlineData("max_conections: 200", "jit=off shared_buffers=256MB")]
    [InlineData("ssl_max_protocol_version: TLSv1.2", "jit=off shared_buffers=256MB")]
    [InlineData("max_connections: 2", "jit=off max_connections=100 shared_buffers=256MB")]
    public void A_bad_value_that_an_earlier_release_passed_on_is_removed(string parameter, string written)
    {
        var world = FromAnEarlierRelease($"{parameter}, jit: 'off'");

        Assert.All([world.Ask(), world.Settle()], answer =>
        {
            answer.AssertHeldBack($"{Root}.{parameter.Split(':')[0]}", "Until then");
            Assert.Equal(written, answer.Parameters());
        });
    }

    [Fact]
    public void Values_that_work_stay_as_an_earlier_release_wrote_them()
    {
        var answer = FromAnEarlierRelease("app.a: b, pgaudit.typo: 1, max_connections: '2e2', work_mem: 8192 kB").Ask();

        Assert.Empty(answer.Refusals);
        Assert.Equal("app.a=b max_connections=2e2 pgaudit.typo=1 shared_buffers=256MB work_mem=8192 kB", answer.Parameters());
    }

    [Fact]
    public void An_upgrade_leaves_out_what_the_new_version_lacks()
    {
        var world = new World(With("old_snapshot_threshold: 1h", "version: 16")).Settled();

        var answer = world.Edit(With("old_snapshot_threshold: 1h", "version: 17, confirmVersion: 17"));

        answer.AssertHeldBack($"{Root}.old_snapshot_threshold", "only of 16 and earlier");
        Assert.Equal("shared_buffers=256MB", answer.Parameters());
    }

    [Theory]
    [InlineData("max_connections", "100")]
    [InlineData("max_locks_per_transaction", "64")]
    [InlineData("max_prepared_transactions", "0")]
    [InlineData("max_wal_senders", "10")]
    [InlineData("max_worker_processes", "32")]
    public void A_parameter_that_recovery_depends_on_goes_to_its_default_and_keeps_its_key(string name, string value) =>
        Assert.All(["", $"{name}: default"], edit =>
        {
            var world = new World(With($"{name}: 200, jit: off")).Settled();

            Assert.Equal($"{name}={value} shared_buffers=256MB", world.Edit(With(edit)).Parameters());
            Assert.Equal($"{name}={value} shared_buffers=256MB", world.Settle().Parameters());
            Assert.Empty(world.Ask().Refusals);
        });

    [Fact]
    public void Lowering_what_may_be_in_use_gets_a_note()
    {
        var answer = new World().Settled().Edit(With("wal_level: replica, max_replication_slots: 4"));

        Assert.Empty(answer.Refusals);
        Assert.Matches("max_replication_slots goes down.*wal_level goes down", answer.Condition("Accepted").Message);
    }

    [Fact]
    public void The_operators_own_defaults_are_not_taken_for_the_claims()
    {
        var server = Live(new() { ["log_destination"] = "csvlog", ["max_worker_processes"] = "32", ["max_connections"] = "200" });

        Assert.Equal("max_connections=100 shared_buffers=256MB", Settle("", server).Written);
    }

    [Fact]
    public void A_server_that_cannot_omit_gets_the_default_of_everything_that_is_no_longer_wanted()
    {
        var server = Live(new()
        {
            ["app.tenant"] = "a",
            ["archive_timeout"] = "1min",
            ["jit"] = "off",
            ["max_conections"] = "1",
            ["timezone"] = "Asia/Tokyo",
            ["work_mem"] = "8Mi",
        });

        Assert.Equal(
            "app.tenant= archive_timeout=5min jit=off shared_buffers=256MB timezone=Etc/UTC work_mem=4096",
            Settle("jit: 'off'", server with { CanOmit = false }).Written);
    }

    [Fact]
    public void A_running_server_keeps_what_only_a_new_one_is_refused()
    {
        var server = new TargetServer(18, Tier.Of("medium", new()), new Dictionary<string, string>
        {
            ["io_method"] = "io_uring",
            ["max_wal_senders"] = "1",
        });

        var (written, _, draft) = Settle(
            "io_method: io_uring, max_wal_senders: 1, own.x: 1", server with { Preloaded = ["own"] });

        Assert.Equal("io_method=io_uring max_wal_senders=1 own.x=1 shared_buffers=1024MB", written);
        Assert.Empty(draft.Refusals);
        Assert.Matches("io_method stops.*own.x is passed on unchecked.*max_wal_senders leaves", string.Concat(draft.Notes));
    }

    [Fact]
    public void Whatever_a_server_has_and_is_asked_for_it_gets_what_a_new_claim_could_have_and_keeps_that()
    {
        string[][] choices =
        [
            ["max_connections", "2", "10", "200", "90000", "many"],
            ["superuser_reserved_connections", "0", "20", "150"],
            ["reserved_connections", "5", "95"],
            ["min_wal_size", "16MB", "512MB", "2GB"],
            ["max_wal_size", "64MB", "4GB", "4Gi"],
            ["ssl_min_protocol_version", "TLSv1.2", "TLSv1.3"],
            ["ssl_max_protocol_version", "TLSv1.1", "TLSv1.2"],
            ["max_locks_per_transaction", "128", "15000", "900000"],
            ["log_statement_stats", "on"],
            ["log_parser_stats", "on"],
            ["log_planner_stats", "on"],
        ];
        var lines = choices.SelectMany(row => row.Skip(1).Select(value => KeyValuePair.Create(row[0], value))).ToArray();
        var some = SampleValues.AnyOf(lines).Array[0, 8].Select(pairs => pairs.DistinctBy(pair => pair.Key).ToDictionary());

        Seeded.Each(Gen.Select(some, some, Gen.Bool), 300, sample =>
        {
            var (current, asked, canOmit) = sample;
            var server = Live(current) with { CanOmit = canOmit };

            var first = Settle(Flow(asked), server);

            Assert.False(first.Draft.IsRefused);
            Assert.Empty(Settle(Flow(first.Parameters), server with { Current = null }).Draft.Refusals);
            Assert.Equal(first.Written, Settle(Flow(asked), server with { Current = first.Parameters }).Written);
        });
    }

    private static string Flow(Dictionary<string, string> parameters) =>
        string.Join(", ", parameters.Select(parameter => $"{parameter.Key}: '{parameter.Value}'"));

    private static TargetServer Live(Dictionary<string, string> current) => new(17, Tier.Of("small", new()), current);

    private static (string Written, Dictionary<string, string> Parameters, Draft Draft) Settle(string asked, TargetServer server)
    {
        var draft = new Draft(new World(With(asked)).Request());
        var spec = draft.Request.Composite.Spec.Read(PostgresJson.Default.PostgresSpec)!;
        var parameters = ServerParameters.Settle(draft, spec, server);
        var written = parameters.Select(parameter => $"{parameter.Key}={parameter.Value}").Order(StringComparer.Ordinal);
        return (string.Join(' ', written), parameters, draft);
    }
}
