using System.Diagnostics;
using Crossplane.Fn.Protocol;

namespace Crossplane.Fn.Benchmarks.Functions;

/// <summary>From the start of a function's process until it listens, and until its first answer over mutual TLS.</summary>
internal static class StartBenchmark
{
    private const int Starts = 31;

    public static async Task RunAsync(string[] peers, string? peerInput)
    {
        var (ours, theirs) = await RecordedCallBenchmark.RequestsAsync(peerInput);
        var starts = new List<Start>();
        for (var round = 0; round < Starts; round++)
        {
            starts.Add(await MeasureAsync(FunctionUnderLoad.StartOursAsync(), ours));
            foreach (var peer in peers.Where(File.Exists))
            {
                starts.Add(await MeasureAsync(FunctionUnderLoad.OpenAsync(peer), theirs));
            }
        }

        Table.Start("Function", "Until it listens", "Until its first answer", "Memory by then");
        foreach (var function in starts.GroupBy(start => start.Name))
        {
            Table.Row(
                function.Key,
                $"{function.Select(start => start.Listening.TotalMilliseconds).Median():N0} ms",
                $"{function.Select(start => start.Answered.TotalMilliseconds).Median():N0} ms",
                $"{function.Select(start => start.Mebibytes).Median():N1} MiB");
        }
    }

    private static async Task<Start> MeasureAsync(Task<FunctionUnderLoad> starting, RunFunctionRequest request)
    {
        using var function = await starting;
        var listening = Stopwatch.GetElapsedTime(function.StartedAt);
        await function.AnswerAsync(request);
        return new Start(function.Name, listening, Stopwatch.GetElapsedTime(function.StartedAt), function.PeakMebibytes ?? 0);
    }

    private sealed record Start(string Name, TimeSpan Listening, TimeSpan Answered, double Mebibytes);
}
