using System.Diagnostics;
using System.Globalization;
using System.Net;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Benchmarks.Pool;

/// <summary>The provider, with its default flags, starts on a cluster full of new PoolAllocations and then rests.</summary>
internal static class ControllerBenchmark
{
    private const int RecordsPerName = 6;

    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    // PostgreSQL's counters can lag by ten seconds. The rest covers that, a poll of every resource and two sweeps.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(75);

    public static async Task RunAsync(int[] counts)
    {
        await using var postgres = await PostgresServer.StartAsync();
        Table.Start(
            "PoolAllocations", "Until all are Ready", "Processor time until then", "Processor time at rest",
            "Writes at rest: Kubernetes, database, DNS", "Peak memory");
        foreach (var count in counts)
        {
            await MeasureAsync(count, await postgres.CreateDatabaseAsync());
        }
    }

    private static async Task MeasureAsync(int count, TestDatabase database)
    {
        await using var dns = await PowerDnsServer.StartAsync();
        await using var cluster = await TestCluster.StartInProcessAsync();
        await using var proxy = await cluster.OpenForProviderAsync();
        await FillAsync(cluster, count, new(dns.Variables) { ["PDM_DATABASE_URL"] = database.Url });

        var start = Stopwatch.GetTimestamp();
        using var controller = new ControllerProcess(proxy.Kubeconfig, cluster.Namespace);
        while (await CountReadyAsync(controller) < count)
        {
            BenchmarkException.ThrowUnless(!controller.Process.HasExited, $"The provider stopped: {controller.Process.Error}");
            BenchmarkException.ThrowUnless(Stopwatch.GetElapsedTime(start) < Limit, $"Not all were Ready after {Limit}.");
            await Task.Delay(200);
        }

        var (untilReady, work) = (Stopwatch.GetElapsedTime(start), controller.Process.ProcessorTime());
        var records = (await dns.RecordsAsync()).Count(record => record.EndsWith(" A 192.0.2.10", StringComparison.Ordinal));
        BenchmarkException.ThrowUnless(records == count * RecordsPerName, $"All are Ready, yet the zone has {records} records.");

        await Task.Delay(Settling);
        var (before, busy) = (await CountWritesAsync(proxy, database, dns), controller.Process.ProcessorTime());
        await Task.Delay(Rest);
        var writes = (await CountWritesAsync(proxy, database, dns)).Zip(before, (now, earlier) => now - earlier);
        Table.Row(
            $"{count:N0}",
            $"{untilReady.TotalSeconds:N1} s",
            $"{work.TotalSeconds:N1} s",
            $"{100 * ((controller.Process.ProcessorTime() - busy) / Rest):N1}% of a core",
            string.Join(", ", writes),
            $"{controller.Process.PeakMebibytes():N0} MiB");
    }

    private static async Task FillAsync(TestCluster cluster, int count, Dictionary<string, string> variables)
    {
        await cluster.Admin.CreateAsync(ProviderManifests.Credentials(cluster.Namespace, variables));
        await cluster.Admin.CreateAsync(ProviderManifests.Config(cluster.Namespace));
        await Load.RunAsync(count, inFlight: 4, index =>
            cluster.Admin.CreateAsync(ProviderManifests.Allocation($"name{index}", $"name{index}", "192.0.2.10")));
    }

    private static async Task<int> CountReadyAsync(ControllerProcess controller) =>
        await controller.ProbeAsync("/readyz") != HttpStatusCode.OK
            ? 0
            : (await controller.MetricsAsync()).Split('\n')
                .Where(line => line.StartsWith("crossplane_managed_resource_ready{", StringComparison.Ordinal))
                .Sum(line => int.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture));

    private static async Task<int[]> CountWritesAsync(ApiProxy proxy, TestDatabase database, PowerDnsServer dns)
    {
        var rows = await database.QueryAsync("SELECT sum(n_tup_ins + n_tup_upd + n_tup_del) FROM pg_stat_user_tables");
        int[] writes =
        [
            proxy.Requests.Count(request => request.Method != "GET"),
            int.Parse(rows, CultureInfo.InvariantCulture),
            dns.Requests.Count(request => !request.StartsWith("GET ", StringComparison.Ordinal)),
        ];
        BenchmarkException.ThrowUnless(writes.All(counted => counted > 0), "A counter missed the writes of the start.");
        return writes;
    }
}
