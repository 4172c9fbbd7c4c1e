using System.Diagnostics;

namespace Crossplane.Fn.Benchmarks;

/// <summary>Whole runs of openova-compose, from the start of the process to its exit.</summary>
internal static class CliBenchmark
{
    public static async Task RunAsync()
    {
        Table.Start("Command", "Runs", "Median", "Slowest", "Processor time");
        var claim = Repository.PathOf("examples/quickstart/database.yaml");
        await MeasureAsync("`render`, one claim", runs: 51, ["render", claim], expected: "kind: Cluster");
        foreach (var count in new[] { 1_000, 10_000 })
        {
            using var folder = new TempFolder();
            for (var index = 0; index < count; index++)
            {
                folder.Write($"team{index / 100}/claim{index}.yaml", index % 2 == 0 ? Database(index) : Subdomain(index));
            }

            await CommitAsync(folder.Root);
            folder.Write("team0/claim0.yaml", Database(0).Replace("medium", "large", StringComparison.Ordinal));
            string[] common = ["--dns-host", "powerdns", folder.Root];
            await MeasureAsync($"`validate`, {count:N0} claims", runs: 5, ["validate", .. common], $"{count} claims");
            await MeasureAsync("`diff --base`, one of them changed", runs: 5, ["diff", "--base", "HEAD", .. common], "1 changed");
        }
    }

    private static async Task CommitAsync(string folder)
    {
        string[] options = ["-C", folder, "-c", "user.name=test", "-c", "user.email=test@mail.example", "-c", "gc.auto=0"];
        await InstalledTool.RunAsync("git", [.. options, "init"]);
        await InstalledTool.RunAsync("git", [.. options, "add", "."]);
        await InstalledTool.RunAsync("git", [.. options, "commit", "--quiet", "--message", "Add claims"]);
    }

    private static async Task MeasureAsync(string title, int runs, string[] arguments, string expected)
    {
        var milliseconds = new List<double>();
        var before = Machine.ProcessorTimeOfChildren();
        while (milliseconds.Count < runs)
        {
            var start = Stopwatch.GetTimestamp();
            var result = await ChildProcess.RunAsync(ChildProcess.Built("openova-compose"), arguments);
            milliseconds.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            BenchmarkException.ThrowUnless(
                result.ExitCode == 0 && (result.Output + result.Error).Contains(expected, StringComparison.Ordinal),
                $"{title} did not end well with '{expected}': {result.Error}");
        }

        var processor = (Machine.ProcessorTimeOfChildren() - before).TotalMilliseconds / runs;
        Table.Row(title, $"{runs}", $"{milliseconds.Median():N0} ms", $"{milliseconds.Max():N0} ms", $"{processor:N0} ms");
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
