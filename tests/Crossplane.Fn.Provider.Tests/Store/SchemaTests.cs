using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Provider.Tests.Api;
using Crossplane.Fn.Provider.Tests.Commands;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Store;

/// <summary>A schema that is not as a release left it, and roles that may only read.</summary>
public sealed class SchemaTests
{
    private const string Layout = """
        SELECT table_name, column_name, udt_name, is_nullable, column_default, is_identity
        FROM information_schema.columns WHERE table_schema = 'public' ORDER BY 1, 2;
        SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' ORDER BY 1;
        """;

    [Theory]
    [InlineData("pool-domain-manager.sql")]
    [InlineData("schema-3.sql")]
    public async Task A_migrated_store_has_the_schema_of_a_new_one(string released)
    {
        await using var fresh = await OnDynadotAsync();
        await using var old = await OnDynadotAsync();
        await old.Database.QueryAsync(await ReleasedStoreTests.ReadAsync(released));

        await Task.WhenAll(fresh.Pools.PingAsync(default), old.Pools.PingAsync(default));

        Assert.Equal(await fresh.Database.QueryAsync(Layout), await old.Database.QueryAsync(Layout));
    }

    [Theory]
    [InlineData("DROP TABLE pool_history", "pool_history, pool_history_at_idx")]
    [InlineData("ALTER TABLE pool_allocations DROP COLUMN dns_detail", "pool_allocations.dns_detail")]
    [InlineData("ALTER TABLE pool_allocations DROP CONSTRAINT pool_allocations_pkey", "pool_allocations key")]
    [InlineData("DROP INDEX pool_allocations_pending_idx", "pool_allocations_pending_idx")]
    public async Task A_missing_part_is_put_back_and_named(string damage, string parts)
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        var whole = await rig.Database.QueryAsync(Layout);
        var warnings = new List<string>();
        rig.Pools.Warned += warnings.Add;
        await rig.Database.QueryAsync(damage);

        await rig.Pools.PingAsync(default);

        Assert.Contains($"had lost {parts},", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Equal(whole, await rig.Database.QueryAsync(Layout));
        Assert.True((await rig.FindAsync("acme"))!.IsPublished);
    }

    [Fact]
    public async Task A_pass_comes_to_an_end_whichever_later_column_has_lost_its_values()
    {
        await using var rig = await DelegatedAsync();
        await rig.PowerDns.SetAsync("taken.pool.example", "TXT", ["\"mine\""]);
        await rig.TakeAsync("taken");
        await rig.Pools.OwnedNames.TakeAsync(Name("acme"), new("owner", new(Address, "2001:db8::a", "192.0.2.20")), default);
        await rig.PassAsync();

        foreach (var column in Tables.Allocations.Columns.Except(Tables.FirstColumns))
        {
            await rig.Database.QueryAsync($"ALTER TABLE pool_allocations DROP COLUMN {column.Name}");
            await rig.Pools.PingAsync(default);
            Assert.False((await rig.SweepAsync()).IsUnfinished, column.Name);
            Assert.Equal(Address, await rig.AnswerAsync("acme"));
        }
    }

    [Fact]
    public async Task A_server_stays_ready_while_a_later_release_migrates_the_store()
    {
        await using var rig = await OnDynadotAsync();
        await rig.Pools.PingAsync(default);

        await rig.Database.QueryAsync(
            "ALTER TABLE pool_allocations ADD later text; INSERT INTO pool_migrations VALUES (99, now())");

        await rig.Pools.PingAsync(default);
        Assert.True((await rig.AllocateAsync("acme")).IsPublished);
    }

    [Theory]
    [InlineData("ALTER TABLE pool_allocations DROP COLUMN load_balancer_ip", "lost its column load_balancer_ip")]
    [InlineData("DROP TABLE pool_allocations", "lost the table pool_allocations")]
    public async Task What_held_the_names_themselves_is_not_made_up(string damage, string words)
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        await rig.Database.QueryAsync(damage);

        var failure = await Assert.ThrowsAsync<StoreException>(() => rig.Pools.PingAsync(default));

        Assert.Contains(words, StoreFailure.Describe(failure), StringComparison.Ordinal);
    }

    [Fact]
    [NeedsPrograms]
    public async Task The_dump_from_before_an_upgrade_restores_over_the_migrated_store()
    {
        await using var rig = await OnPowerDnsAsync();
        await rig.Database.QueryAsync(await ReleasedStoreTests.ReadAsync("pool-domain-manager.sql"));
        await rig.Database.QueryAsync("DELETE FROM pool_allocations WHERE subdomain <> 'oldco'");
        var dump = await rig.Database.DumpAsync();
        await rig.RunAsync(0, "sync");
        await rig.RunAsync(0, "release oldco.pool.example");

        await rig.Database.RestoreAsync(dump);

        Assert.Matches(
            "warning .*had lost pool_allocations.owner, pool_allocations.holder_token",
            (await rig.RunAsync(1, "doctor")).Output);
        Assert.Contains("Unconfirmed", (await rig.RunAsync(1, "sync")).Output);
        Assert.Equal("", await rig.AnswerAsync("api.oldco"));
    }

    [Fact]
    public async Task Readiness_and_the_API_agree_when_the_database_is_made_anew_or_read_only()
    {
        await using var rig = await OnDynadotAsync();
        var api = await PoolApiClient.StartAsync(rig, ("PDM_SWEEPER_INTERVAL", "1h"));
        var (postgres, name) = (await PostgresServer.SharedAsync(), new Uri(rig.Database.Url).Segments[^1]);
        async Task ReadinessComesToAsync(int status) =>
            await Eventually.True(async () => (await api.SendAsync("GET", "/readyz")).Status == status, $"/readyz is {status}");
        await api.ReserveAsync("first");

        await postgres.QueryAsync($"DROP DATABASE {name} WITH (FORCE); CREATE DATABASE {name};");
        await ReadinessComesToAsync(200);
        Assert.Equal(201, (await api.ReserveAsync("first")).Status);

        await postgres.QueryAsync($"""
            ALTER DATABASE {name} SET default_transaction_read_only = on;
            SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}';
            """);
        await Eventually.True(async () => (await api.CheckAsync("first")).Status == 200, "it has connected again");
        Assert.Equal((503, 503), ((await api.SendAsync("GET", "/readyz")).Status, (await api.ReserveAsync("second")).Status));
    }

    [Theory]
    [InlineData("pool-domain-manager.sql", "oldco")]
    [InlineData("schema-3.sql", "shop")]
    [InlineData(null, "acme")]
    [NeedsPrograms]
    public async Task A_role_that_may_only_read_can_run_every_command_that_only_reads(string? released, string held)
    {
        await using var rig = await OnDynadotAsync();
        await (released is null
            ? rig.AllocateAsync(held)
            : (Task)rig.Database.QueryAsync(await ReleasedStoreTests.ReadAsync(released)));
        var role = $"reader{Guid.NewGuid():N}";
        await rig.Database.QueryAsync($"""
            CREATE ROLE {role} LOGIN PASSWORD 'test-password';
            REVOKE CREATE ON SCHEMA public FROM PUBLIC;
            GRANT SELECT ON ALL TABLES IN SCHEMA public TO {role};
            """);
        rig.Variables["PDM_DATABASE_URL"] = rig.Database.Url.Replace("postgres:test", $"{role}:test", StringComparison.Ordinal);
        var problems = released is null ? 0 : 1;

        Assert.Contains($"{held}.pool.example", (await rig.RunAsync(0, "list")).Output);
        Assert.Contains("is in use", (await rig.RunAsync(1, $"check {held}.pool.example")).Output);
        Assert.StartsWith("pool.example: ", (await rig.RunAsync(problems, "plan")).Output);
        Assert.Matches("no name can be changed(.|\n)*Names that still fit", (await rig.RunAsync(problems, "doctor")).Output);
        await rig.RunAsync(0, "history");
        await rig.RunAsync(0, "restore pool.example");
        await rig.RunAsync(0, "import --all --dry-run");
        Assert.Contains(
            released is null ? "may not write" : "as the owner",
            (await rig.RunAsync(1, "reserve new.pool.example")).Error);
    }
}
