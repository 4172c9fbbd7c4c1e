using Crossplane.Fn.Protocol;

namespace Crossplane.Fn.Benchmarks.Functions;

/// <summary>How the cost of a call grows with the request, for a database that is ready.</summary>
internal static class PostgresCallBenchmark
{
    private const int Rounds = 3;
    private const int InFlight = 16;

    public static async Task RunAsync()
    {
        RunFunctionRequest settled;
        using (var function = await FunctionUnderLoad.StartOursAsync())
        {
            settled = await SettledDatabase.RequestAsync(function);
        }

        Table.Start("Request", "Size", "Processor time per call", "Per KiB", "Peak memory");
        await MeasureAsync("As observed", settled, calls: 3_000);
        await MeasureAsync("10 times, in `managedFields`", settled.Grown(10, SettledDatabase.AddManager), calls: 500);
        await MeasureAsync("5 times, in parameters", settled.Grown(5, SettledDatabase.AddParameters), calls: 300);
        await MeasureAsync("10 times, in parameters", settled.Grown(10, SettledDatabase.AddParameters), calls: 300);
    }

    private static async Task MeasureAsync(string title, RunFunctionRequest request, int calls)
    {
        using var function = await FunctionUnderLoad.StartOursAsync();
        BenchmarkException.ThrowUnless(SettledDatabase.IsReady(await function.AnswerAsync(request)), $"{title}: not ready.");
        var costs = new List<CallCost>();
        while (costs.Count < Rounds)
        {
            costs.Add(await function.MeasureAsync(request, calls, InFlight));
        }

        var (time, size) = (CallCost.MedianOf(costs).Microseconds, request.CalculateSize() / 1024.0);
        Table.Row(title, $"{size:N0} KiB", $"{time:N0} µs", $"{time / size:N1} µs", $"{function.PeakMebibytes:N1} MiB");
    }
}
