using System.Text.Json.Nodes;
using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Store;

/// <summary>What a release stored opens, whole, in every later one. So does the table of the Go service.</summary>
public sealed class ReleasedStoreTests
{
    private const string Recorded = "recorded/released/ce94f51";

    private const string Schema = """
        SELECT table_name, column_name, udt_name, is_nullable, column_default, is_identity
        FROM information_schema.columns WHERE table_schema = 'public' ORDER BY table_name, ordinal_position;
        SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' ORDER BY 1;
        """;

    private static readonly SimulatedRecord InTheWay = new("api.taken", "cname", "api.example");

    private static readonly SimulatedZone ZoneOfSchema3 = SimulatedZone.InUse(Domain)
        .With([.. SixRecords("shop", "192.0.2.11"), .. SixRecords("blog", "192.0.2.12"), InTheWay]);

    [Fact]
    public async Task Schema_3_keeps_every_name_owner_and_token()
    {
        await using var rig = await OpenAsync(Written("schema-3.sql"), ZoneOfSchema3);

        Assert.Equal(
            [
                "blog 12-03 crossplane hel/team-a/blog - 192.0.2.12 blog.pool.example published [sovereign 192.0.2.12]",
                "shop 12-01 console - 11111111 192.0.2.11 shop.example published [sovereign 192.0.2.11]",
                "soon 12-02 console - 22222222 - - reserved []",
                "taken 12-04 crossplane hel/team-b/taken - 192.0.2.13 taken.pool.example Conflict []",
                "going 12-07 operator - 44444444 192.0.2.16 - releasing [compact 192.0.2.16]",
                "moving 12-05 operator - 33333333 192.0.2.15 - Unavailable [compact 192.0.2.14, compact 192.0.2.15]",
            ],
            [.. await DescribeAsync(rig, Domain), .. await DescribeAsync(rig, "second.example")]);

        await rig.SweepAsync();
        Assert.DoesNotContain(rig.Dynadot.Calls, call => call.IsWrite);

        await CommitAsync(rig, "shop", "11111111-1111-4111-8111-111111111111", "192.0.2.21");
        await CommitAsync(rig, "soon", "22222222-2222-4222-8222-222222222222", "192.0.2.22");
        Assert.Null((await rig.Pools.OwnedNames.ReleaseAsync(Name("blog"), "hel/team-a/blog", default)).Refusal);
        await rig.PassAsync();
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(
            [.. SixRecords("shop", "192.0.2.21"), .. SixRecords("soon", "192.0.2.22"), InTheWay]));
    }

    [Fact]
    public async Task Schema_3_keeps_a_snapshot_that_still_restores_the_zone()
    {
        await using var rig = await OpenAsync(Written("schema-3.sql"), ZoneOfSchema3);
        Assert.Equal("After pool.example was rewritten, _dmarc is missing.", await rig.Pools.KnownHarmAsync(Domain, default));

        var result = await new ZoneRestore(rig.Pools, Domain).RestoreAsync(1, dryRun: false, default);

        Assert.Equal(2, result.UndoSnapshot);
        rig.AssertZoneIs(ZoneOfSchema3.With(new SimulatedRecord("_dmarc", "txt", "v=DMARC1; p=none")));
        Assert.Null(await rig.Pools.KnownHarmAsync(Domain, default));
    }

    [Fact]
    [NeedsUpstreamData]
    public async Task The_store_that_ce94f51_wrote_keeps_every_name_owner_token_and_snapshot()
    {
        var recorded = JsonNode.Parse(await File.ReadAllTextAsync(Upstream.PathOf($"{Recorded}/zone.json")))!;
        var zone = new SimulatedZone([], []).With(recorded["rows"]!.AsArray().Select(row =>
            new SimulatedRecord($"{row![0]}", $"{row[1]}", $"{row[2]}", $"{row[3]}" is "" ? null : $"{row[3]}")));
        await using var rig = await OpenAsync(Upstream.PathOf($"{Recorded}/store.sql"), zone);
        await rig.Database.QueryAsync("UPDATE pool_allocations SET expires_at = now() + '1 hour' WHERE state = 'reserved'");

        Assert.Equal(
            [
                "claimed 12-19 crossplane fsn/claimed - 192.0.2.30 claimed.pool.example published [sovereign 192.0.2.30]",
                "kept 12-19 catalyst-api - fd14f3cd 192.0.2.10 kept.pool.example published [sovereign 192.0.2.10]",
                "leaving 12-19 catalyst-api - 77641011 192.0.2.10 leaving.pool.example releasing [sovereign 192.0.2.10]",
                "waiting 12-19 catalyst-api - 9c4f6c17 - - reserved []",
            ],
            await DescribeAsync(rig, Domain));

        await rig.SweepAsync();
        var left = zone.Without(zone.Under("leaving").Contains);
        rig.AssertZoneIs(left);

        rig.Dynadot.Edit(now => now.Without(record => record.Type is "mx" or "txt" or "forward"));
        await new ZoneRestore(rig.Pools, Domain).RestoreAsync(1, dryRun: false, default);
        rig.AssertZoneIs(left);

        await CommitAsync(rig, "kept", $"{recorded["tokens"]!["kept"]}", Address);
        await CommitAsync(rig, "waiting", $"{recorded["tokens"]!["waiting"]}", Address);
        await rig.PassAsync();
        rig.AssertZoneIs(left.With(SixRecords("waiting")));
    }

    [Theory]
    [InlineData("schema-3.sql", $"{Recorded}/store.sql")]
    [InlineData("pool-domain-manager.sql", "recorded/pdm/database.sql")]
    [NeedsUpstreamData]
    public async Task The_written_store_has_the_schema_of_the_recorded_one(string written, string recorded)
    {
        await using var ours = await OpenAsync(Written(written), SimulatedZone.InUse(Domain));
        await using var theirs = await OpenAsync(Upstream.PathOf(recorded), SimulatedZone.InUse(Domain));

        Assert.Equal(await theirs.Database.QueryAsync(Schema), await ours.Database.QueryAsync(Schema));
    }

    [Fact]
    public Task The_Go_services_table_opens_whole() => OpensGoTableAsync(Written("pool-domain-manager.sql"));

    [Fact]
    [NeedsUpstreamData]
    public Task The_database_that_the_Go_service_wrote_opens_whole() =>
        OpensGoTableAsync(Upstream.PathOf("recorded/pdm/database.sql"));

    internal static Task<string> ReadAsync(string file) => File.ReadAllTextAsync(Written(file));

    private static async Task OpensGoTableAsync(string dump)
    {
        await using var rig = await OpenAsync(dump, SimulatedZone.InUse(Domain).With(SixRecords("oldco").Take(1)));
        await rig.Database.QueryAsync("UPDATE pool_allocations SET expires_at = now() WHERE state = 'reserved'");
        Assert.Equal(
            ["late", "oldco", "typo"], (await rig.Pools.Store.ListAsync(Domain, default)).Select(row => row.Name.Subdomain));

        await rig.SweepAsync();
        Assert.True((await rig.FindAsync("oldco"))!.IsPublished);
        AssertProblem(await rig.FindAsync("typo"), DnsProblemKind.InvalidAddress, "192.0.2.300");
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(SixRecords("oldco")));
        Assert.Equal("oldco\ntypo", await rig.Database.QueryAsync("SELECT subdomain FROM pool_allocations ORDER BY 1"));

        var correction = new Commitment(null, new("192.0.2.30")) { Force = true };
        await rig.Pools.Reservations.CommitAsync(Name("typo"), correction, "test", default);
        await rig.Pools.Reservations.ReleaseAsync(Name("oldco"), new(), "test", default);
        await rig.PassAsync();
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(SixRecords("typo", "192.0.2.30")));
    }

    private static string Written(string file) => Repository.PathOf($"tests/Crossplane.Fn.Provider.Tests/Store/Released/{file}");

    private static async Task<PoolRig> OpenAsync(string dump, SimulatedZone zone)
    {
        var rig = await OnDynadotAsync();
        await rig.Database.QueryAsync(await File.ReadAllTextAsync(dump));
        rig.Dynadot.Edit(_ => zone);
        return rig;
    }

    private static async Task CommitAsync(PoolRig rig, string subdomain, string token, string address)
    {
        var commitment = new Commitment(token, new(address));
        Assert.Null((await rig.Pools.Reservations.CommitAsync(Name(subdomain), commitment, "test", default)).Refusal);
    }

    private static async Task<List<string>> DescribeAsync(PoolRig rig, string pool) =>
        (await rig.Pools.Store.ListAsync(pool, default)).ConvertAll(Describe);

    private static string Describe(Allocation row)
    {
        var state = row switch
        {
            { IsActive: false } => "reserved",
            { IsReleasing: true } => "releasing",
            { IsPublished: true } => "published",
            _ => row.Problem?.Kind.ToString(),
        };
        string?[] parts =
        [
            row.Name.Subdomain, $"{row.ReservedAt:MM-dd}", row.CreatedBy, row.Owner, row.Token?.ToString()[..8],
            row.Addresses?.V4, row.SovereignFqdn, state, $"[{string.Join(", ", row.Written)}]",
        ];
        return string.Join(' ', parts.Select(part => part ?? "-"));
    }
}
