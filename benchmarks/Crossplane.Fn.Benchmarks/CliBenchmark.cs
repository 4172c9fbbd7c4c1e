using System.Diagnostics;

namespace Crossplane.Fn.Benchmarks;

/// <summary>Whole runs of openova-compose, from the start of the process to its exit.</summary>
internal static class CliBenchmark
{
    public static async Task RunAsync()
    {
        Table.Start("Command", "Runs", "Median", "Slowest");
        var claim = Repository.PathOf("examples/quickstart/database.yaml");
        await MeasureAsync("`render`, one claim", runs: 51, ["render", claim], expected: "kind: Cluster");
        foreach (var count in new[] { 1_000, 10_000 })
        {
            using var folder = new TempFolder();
            for (var index = 0; index < count; index++)
            {
                folder.Write($"team{index / 100}/claim{index}.yaml", index % 2 == 0 ? Database(index) : Subdomain(index));
            }

            string[] arguments = ["validate", "--dns-host", "powerdns", folder.Root];
            await MeasureAsync($"`validate`, {count:N0} claims", runs: 5, arguments, expected: $"{count} claims");
        }
    }

    private static async Task MeasureAsync(string title, int runs, string[] arguments, string expected)
    {
        var milliseconds = new List<double>();
        while (milliseconds.Count < runs)
        {
            var start = Stopwatch.GetTimestamp();
            var result = await ChildProcess.RunAsync(ChildProcess.Built("openova-compose"), arguments);
            milliseconds.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            BenchmarkException.ThrowUnless(
                result.ExitCode == 0 && (result.Output + result.Error).Contains(expected, StringComparison.Ordinal),
                $"{title} did not end well with '{expected}': {result.Error}");
        }

        Table.Row(title, $"{runs}", $"{milliseconds.Median():N0} ms", $"{milliseconds.Max():N0} ms");
    }

    private static string Database(int index) => $$"""
        apiVersion: compose.openova.io/v1alpha1
        kind: PostgresDatabase
        metadata: {name: app{{index}}, namespace: team{{index / 100}}}
        spec:
          tier: medium
          extensions: [vector]
          writeConnectionSecretToRef: {name: app{{index}}-db}
        """;

    private static string Subdomain(int index) => $$"""
        apiVersion: compose.openova.io/v1alpha1
        kind: DynadotPoolAllocation
        metadata: {name: app{{index}}, namespace: team{{index / 100}}}
        spec:
          parameters:
            poolDomain: pool.example
            subdomain: app{{index}}
            sovereignFQDN: app{{index}}.pool.example
            loadBalancerIP: 192.0.2.10
        """;
}
