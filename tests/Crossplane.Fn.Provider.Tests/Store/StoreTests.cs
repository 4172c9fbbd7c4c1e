using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Store;
using Npgsql;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Store;

public sealed class StoreTests
{
    private static readonly PoolName Acme = Name("acme");

    [Fact]
    public async Task Replicas_that_start_together_migrate_once_and_32_racing_reserves_have_one_winner()
    {
        await using var rig = await OnDynadotAsync();
        var replicas = Enumerable.Range(0, 4).Select(_ => rig.AddReplica()).ToList();
        async Task RaceAsync()
        {
            var outcomes = await Task.WhenAll(
                Enumerable.Range(0, 32)
                    .Select(i => replicas[i % 4].Reservations.ReserveAsync(Acme, $"racer {i}", "test", default)));
            var winner = Assert.Single(outcomes, outcome => outcome.Refusal?.Reason != RefusalReason.Conflict);
            Assert.Equal(winner.Allocation!.Token, (await rig.FindAsync("acme"))!.Token);
        }

        await RaceAsync();
        await rig.Database.QueryAsync("UPDATE pool_allocations SET expires_at = now()");
        await RaceAsync();
    }

    [Fact]
    public async Task A_name_that_is_taken_between_the_look_and_the_insert_stays_with_its_taker()
    {
        await using var rig = await OnDynadotAsync();
        await rig.Pools.Reservations.ReserveAsync(Name("other"), "first", "test", default);
        await using var rival = new NpgsqlConnection(DatabaseUrl.Parse(rig.Database.Url).ConnectionString);
        await rival.OpenAsync(TestContext.Current.CancellationToken);
        await using var take = new NpgsqlCommand("BEGIN; UPDATE pool_allocations SET subdomain = 'acme'", rival);
        await take.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);

        var late = rig.Pools.Reservations.ReserveAsync(Acme, "late", "test", default);
        const string Waiting =
            "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'";
        await Eventually.True(async () => await rig.Database.QueryAsync(Waiting) == "1", "the insert waits for the rival");
        await using var commit = new NpgsqlCommand("COMMIT", rival);
        await commit.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);

        Assert.Equal(RefusalReason.Conflict, (await late).Refusal?.Reason);
        Assert.Equal("first", await rig.Database.QueryAsync("SELECT created_by FROM pool_allocations"));
    }

    [Fact]
    public async Task Claims_and_callers_that_race_have_one_winner()
    {
        await using var rig = await OnDynadotAsync();
        var outcomes = await Task.WhenAll(Enumerable.Range(0, 32).Select(i => i % 2 == 0
            ? rig.Pools.OwnedNames.TakeAsync(Acme, new NameRequest($"claim {i}", new(Address)), default)
            : rig.Pools.Reservations.ReserveAsync(Acme, $"racer {i}", "test", default)));
        Assert.Single(outcomes, outcome => outcome.Refusal?.Reason != RefusalReason.Conflict);
    }

    [Fact]
    public async Task Only_the_owner_changes_a_claimed_name()
    {
        await using var rig = await OnDynadotAsync();
        var (claims, callers) = (rig.Pools.OwnedNames, rig.Pools.Reservations);
        var held = await rig.AllocateAsync("acme");
        AllocationRefusal?[] refusals =
        [
            (await claims.TakeAsync(Acme, new NameRequest("rival", new("192.0.2.66"), Adopt: true), default)).Refusal,
            (await claims.ReleaseAsync(Acme, "rival", default)).Refusal,
            (await callers.ReleaseAsync(Acme, new(), "test", default)).Refusal,
            (await callers.CommitAsync(Acme, new Commitment(null, new("192.0.2.66")), "test", default)).Refusal,
            (await callers.CommitAsync(Acme, new Commitment(null, new("192.0.2.66")) { Force = true }, "test", default)).Refusal,
        ];
        Assert.Equal(
            ["Conflict", "Conflict", "HeldByClaim", "AlreadyActive", "HeldByClaim"],
            refusals.Select(refusal => refusal?.Reason.ToString()));
        Assert.Equal(held.ToString(), (await rig.FindAsync("acme"))!.ToString());
    }

    [Fact]
    public async Task A_name_that_no_claim_owns_is_adopted_only_on_request()
    {
        await using var rig = await OnDynadotAsync();
        var claims = rig.Pools.OwnedNames;
        var adopter = new NameRequest("adopter", new(Address), Adopt: true);
        var token = (await rig.Pools.Reservations.ReserveAsync(Acme, "wizard", "test", default)).Allocation!.Token.ToString();
        Assert.Equal(RefusalReason.Conflict, (await claims.TakeAsync(Acme, adopter, default)).Refusal?.Reason);

        await rig.Pools.Reservations.CommitAsync(Acme, new Commitment(token, new(Address)), "test", default);
        await rig.PassAsync();
        Assert.Equal(
            RefusalReason.Conflict, (await claims.TakeAsync(Acme, adopter with { Adopt = false }, default)).Refusal?.Reason);
        Assert.True(
            (await claims.TakeAsync(Acme, adopter, default)).Allocation is { Owner: "adopter", IsPublished: true, Token: null });

        var renamed = new NameRequest("renamed", new(Address)) { FormerOwner = "adopter" };
        Assert.Equal("renamed", (await claims.TakeAsync(Acme, renamed, default)).Allocation?.Owner);
    }

    [Fact]
    public async Task A_released_name_is_nobodys_to_take_until_its_records_are_gone()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        await rig.Pools.OwnedNames.ReleaseAsync(Acme, "owner of acme", default);
        Assert.Equal(RefusalReason.Releasing, (await rig.TakeAsync("acme")).Refusal?.Reason);
        Assert.Equal(
            RefusalReason.Conflict, (await rig.Pools.Reservations.ReserveAsync(Acme, "wizard", "test", default)).Refusal?.Reason);

        await rig.PassAsync();
        Assert.Null((await rig.Pools.Reservations.ReserveAsync(Acme, "wizard", "test", default)).Refusal);
    }

    [Fact]
    public async Task A_service_that_knows_only_the_first_nine_columns_can_take_over_and_hand_back()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        await rig.Database.QueryAsync(
            """
            INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, expires_at, reservation_token, created_by)
            VALUES ('pool.example', 'meanwhile', 'reserved', now(), now() + '10 min', gen_random_uuid(), 'go');
            UPDATE pool_allocations
            SET state = 'active', expires_at = NULL, reservation_token = NULL, sovereign_fqdn = '',
                load_balancer_ip = '192.0.2.10'
            WHERE subdomain = 'meanwhile';
            """);
        Assert.Equal(
            "acme|active|192.0.2.10\nmeanwhile|active|192.0.2.10",
            await rig.Database.QueryAsync("SELECT subdomain, state, load_balancer_ip FROM pool_allocations ORDER BY 1"));

        await rig.PassAsync();
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With([.. SixRecords("acme"), .. SixRecords("meanwhile")]));
    }

    [Fact]
    public async Task A_connection_whose_statement_failed_does_not_keep_its_locks()
    {
        const string Locks = """
            SELECT count(*) FROM pg_locks
            WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
            """;
        await using var rig = await OnDynadotAsync();
        await using (var session = await rig.Pools.Zones.OpenAsync(Domain, default))
        {
            // A failed transaction refuses every statement, on a connection that stays open.
            await Assert.ThrowsAsync<PostgresException>(() => session.Lock.Connection.ExecuteAsync("SELECT 1/0", [], default));
            Assert.Equal("2", await rig.Database.QueryAsync(Locks));
        }

        await Eventually.True(async () => await rig.Database.QueryAsync(Locks) == "0", "the locks are gone");
    }

    [Fact]
    public async Task A_schema_from_a_later_release_is_refused()
    {
        await using var rig = await OnDynadotAsync();
        await rig.Pools.Database.PingAsync(default);
        await rig.Database.QueryAsync("INSERT INTO pool_migrations VALUES (99, now())");
        var failure = await Assert.ThrowsAsync<StoreException>(() => rig.AddReplica().Database.PingAsync(default));
        Assert.Contains("version 99", StoreFailure.Describe(failure), StringComparison.Ordinal);
    }
}
