namespace Crossplane.Fn.Benchmarks.Pool;

/// <summary>Servers of the pool API take turns on one database. Only check and reserve are called, which write no DNS.</summary>
internal static class ApiBenchmark
{
    private const int Rows = 100_000;
    private const int Rounds = 5;
    private const int Calls = 10_000;
    private const int InFlight = 16;

    // Reservations, since a server would set about publishing 100,000 active names.
    private static readonly string Fill = $"""
        INSERT INTO pool_allocations (pool_domain, subdomain, state, reserved_at, expires_at, reservation_token, created_by)
        SELECT 'pool.example', 'held' || n, 'reserved', now(), now() + interval '1 day', gen_random_uuid(), 'benchmark'
        FROM generate_series(0, {Rows - 1}) n
        """;

    public static async Task RunAsync(string? peer)
    {
        await using var postgres = await PostgresServer.StartAsync();
        await using var dynadot = await DynadotSimulator.StartAsync();
        var database = await postgres.CreateDatabaseAsync();
        using var theirs = peer is null ? null : await PoolServer.StartAsync(peer, [], database, dynadot.Variables);
        using var ours =
            await PoolServer.StartOursAsync(database, new(dynadot.Variables) { ["PDM_MAX_RESERVATIONS"] = "0" });

        // The first use creates the table.
        await ours.CheckAsync("held0", isFree: true);
        await database.QueryAsync(Fill);

        var rates = new[] { ours, theirs }.OfType<PoolServer>().ToDictionary(server => server, _ => new List<Rates>());
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (server, measured) in rates)
            {
                await database.QueryAsync("DELETE FROM pool_allocations WHERE subdomain LIKE 'new%'; VACUUM ANALYZE; CHECKPOINT");
                measured.Add(await MeasureAsync(server));
            }
        }

        Table.Start("Server", "`check` per second", "`reserve` per second", "Peak memory");
        foreach (var (server, measured) in rates)
        {
            Table.Row(
                server.Name,
                $"{measured.Select(round => round.Checks).Median():N0}",
                $"{measured.Select(round => round.Reserves).Median():N0}",
                $"{server.Process.PeakMebibytes():N0} MiB");
        }
    }

    private static async Task<Rates> MeasureAsync(PoolServer server)
    {
        var checks = await Load.RunAsync(Calls, InFlight, index => index % 2 == 0
            ? server.CheckAsync($"held{index * (Rows / Calls)}", isFree: false)
            : server.CheckAsync($"free{index}", isFree: true));
        var reserves = await Load.RunAsync(Calls, InFlight, index => server.ReserveAsync($"new{index}"));
        return new Rates(Calls / checks.TotalSeconds, Calls / reserves.TotalSeconds);
    }

    private sealed record Rates(double Checks, double Reserves);
}
