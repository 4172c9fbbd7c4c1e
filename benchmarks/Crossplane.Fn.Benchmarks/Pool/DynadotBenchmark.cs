namespace Crossplane.Fn.Benchmarks.Pool;

/// <summary>How many of Dynadot's scarce calls a burst of commits takes.</summary>
internal static class DynadotBenchmark
{
    private const int Names = 16;
    private const int RecordsPerName = 6;

    public static async Task RunAsync()
    {
        await using var postgres = await PostgresServer.StartAsync();
        Table.Start("Dynadot API", "Commits at once", "Calls", "Until all are published");
        foreach (var api in new[] { "rest", "legacy" })
        {
            await MeasureAsync(api, await postgres.CreateDatabaseAsync());
        }
    }

    private static async Task MeasureAsync(string api, TestDatabase database)
    {
        await using var dynadot = await DynadotSimulator.StartAsync();
        using var server = await PoolServer.StartOursAsync(
            database, new(dynadot.Variables) { ["DYNADOT_API"] = api, ["DYNADOT_REQUESTS_PER_MINUTE"] = "60" });
        var names = Enumerable.Range(0, Names).Select(index => $"name{index}").ToList();
        var tokens = await Task.WhenAll(names.Select(server.ReserveAsync));

        // The sweep that a server starts with is not part of the burst.
        await Eventually.True(() => dynadot.Calls.Count > 0, "the first sweep reads the zone");
        await Task.Delay(TimeSpan.FromSeconds(2));
        var before = dynadot.Calls.Count;

        var elapsed = await Load.RunAsync(Names, Names, index => server.CommitAsync(names[index], tokens[index]));

        BenchmarkException.ThrowUnless(
            names.All(name => dynadot.Zone().Under(name).Count == RecordsPerName), "The zone lacks records of a published name.");
        Table.Row($"`{api}`", $"{Names}", $"{dynadot.Calls.Count - before}", $"{elapsed.TotalSeconds:N1} s");
    }
}
