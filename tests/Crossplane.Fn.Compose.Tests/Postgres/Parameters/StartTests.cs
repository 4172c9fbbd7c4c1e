using System.Globalization;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;

namespace Crossplane.Fn.Compose.Tests.Postgres;

/// <summary>What shows only when a server starts: combinations, libraries and TLS.</summary>
public sealed class StartTests(RealServer real) : IClassFixture<RealServer>
{
    // The defaults in which CloudNativePG differs from the test's server, as far as a start depends on them.
    private const string Operator = """
        max_connections = 100
        max_worker_processes = 32
        max_replication_slots = 32
        ssl_min_protocol_version = TLSv1.3
        ssl_max_protocol_version = TLSv1.3
        shared_preload_libraries = 'pg_stat_statements, auto_explain'

        """;

    [Theory]
    [InlineData(14, false, "max_connections: 3")]
    [InlineData(14, false, "superuser_reserved_connections: 100")]
    [InlineData(16, false, "reserved_connections: 97")]
    [InlineData(16, true, "reserved_connections: 96")]
    [InlineData(14, false, "min_wal_size: 31MB")]
    [InlineData(14, true, "min_wal_size: 32MB, max_wal_size: 33MB, max_connections: 4, max_wal_senders: 0")]
    [InlineData(14, false, "ssl_max_protocol_version: TLSv1.2")]
    [InlineData(14, true, "ssl_max_protocol_version: TLSv1.2, ssl_min_protocol_version: tlsv1.2, log_statement_stats: on")]
    [InlineData(14, true, "ssl_max_protocol_version: '', ssl_ciphers: 'unknown:ECDHE+AESGCM:!aNULL:@STRENGTH'")]
    [InlineData(14, false, "ssl_ciphers: 'HIGH:@WEAKNESS'")]
    [InlineData(14, false, "log_statement_stats: on, log_planner_stats: on")]
    [InlineData(14, false, "wal_consistency_checking: 'heap, xlog'")]
    [InlineData(14, true, "wal_consistency_checking: 'all,brin,Btree,generic,gin,gist,hash,heap,heap2,sequence,spgist'")]
    [InlineData(14, true, "pg_stat_statements.trak: all, pg_stat_statements.max: 1, auto_explain.log_min_duration: 1sec")]
    [InlineData(14, false, "max_connections: 262143")]
    [InlineData(14, false, "max_locks_per_transaction: 2000000000")]
    public async Task A_claim_is_accepted_just_if_the_server_starts(int since, bool starts, string parameters)
    {
        // The claim is judged for every version that has the parameters, and the server is asked if it is one of them.
        var world = new World($"{{version: {Math.Max(since, real.Version)}, postgresql: {{parameters: {{{parameters}}}}}}}");

        Assert.Equal(starts, world.Ask().Refusals.Count == 0);
        if (real.Version >= since)
        {
            Assert.Equal(starts, await real.Server.TryRestartWithAsync(Operator + RealServer.LinesOf(Parse(parameters))));
        }
    }

    [Theory]
    [InlineData(14, false, "ssl_ciphers: TLS_AES_256_GCM_SHA384")]
    [InlineData(14, false, "ssl_ciphers: 'ECDHE+AESGCM:!HIGH'")]
    [InlineData(18, false, "ssl_tls13_ciphers: 'TLS_AES_256_GCM_SHA384,TLS_AES_128_GCM_SHA256'")]
    [InlineData(18, false, "ssl_groups: 'X25519:unknown'")]
    [InlineData(18, true, "ssl_groups: 'X25519:secp384r1', ssl_tls13_ciphers: 'unknown:TLS_AES_256_GCM_SHA384'")]
    public async Task A_list_for_openssl_is_accepted_just_if_the_server_starts(int since, bool starts, string parameters)
    {
        Assert.SkipWhen(
            await real.Server.TryRestartWithAsync("ssl_ciphers = unknown"),
            "This server's OpenSSL is older than 3, and reads lists in other ways than that of the images.");

        await A_claim_is_accepted_just_if_the_server_starts(since, starts, parameters);
    }

    [Theory]
    [InlineData("shared_buffers: 16MB, max_connections: 2000")]
    [InlineData("shared_buffers: 16MB, max_locks_per_transaction: 2000, max_prepared_transactions: 100")]
    [InlineData("shared_buffers: 16MB, max_pred_locks_per_transaction: 2000, track_activity_query_size: 256kB")]
    [InlineData("shared_buffers: 256MB, wal_buffers: 64MB, min_dynamic_shared_memory: 128MB, pg_stat_statements.max: 200000")]
    public async Task The_estimate_of_shared_memory_is_a_little_below_what_the_server_reserves(string parameters)
    {
        var target = new TargetServer(real.Version, Tier.Of("small", new PostgresSettings()), null);
        Assert.True(await real.Server.TryRestartWithAsync(Operator + RealServer.LinesOf(Parse(parameters))));

        var reserved = double.Parse(
            await real.Server.QueryAsync("SELECT sum(allocated_size) FROM pg_shmem_allocations"), CultureInfo.InvariantCulture);

        Assert.InRange(SharedMemory.Of(new ServerConfiguration(target, Parse(parameters))).Reserved, reserved * 0.7, reserved);
    }

    private static Dictionary<string, string> Parse(string parameters) =>
        Yaml.Parse($"{{{parameters}}}").AsObject().ToDictionary(parameter => parameter.Key, parameter => $"{parameter.Value}");
}
