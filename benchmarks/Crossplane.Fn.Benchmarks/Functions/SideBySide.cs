using Crossplane.Fn.Protocol;

namespace Crossplane.Fn.Benchmarks.Functions;

/// <summary>A function to start, and the request that it is measured on.</summary>
internal sealed record Entry(string Name, Func<Task<FunctionUnderLoad>> StartAsync, RunFunctionRequest Request);

/// <summary>Measures functions in turns, so that a change in the machine's mood falls on all alike.</summary>
internal static class SideBySide
{
    private const int Rounds = 5;

    private static readonly int[] Loads = [1, 16, 64];

    /// <summary>function-compose and its peers, on requests that differ only in the step's input.</summary>
    public static Task RunAsync(RunFunctionRequest ours, string[] peers, RunFunctionRequest theirs, int calls) => RunAsync(
        [
            new Entry("function-compose", () => FunctionUnderLoad.StartOursAsync(), ours),
            .. peers.Select(peer => new Entry(Path.GetFileName(peer), () => FunctionUnderLoad.OpenAsync(peer), theirs)),
        ],
        calls);

    public static async Task RunAsync(List<Entry> entries, int calls)
    {
        Table.Start(
            "Function", "Calls at once", "Processor time per call", "The first's share", "Calls per second", "Peak memory");
        foreach (var inFlight in Loads)
        {
            var entrants = new List<Entrant>();
            try
            {
                foreach (var entry in entries)
                {
                    entrants.Add(new Entrant(entry, await entry.StartAsync()));
                }

                await MeasureAsync(entrants, calls, inFlight);
                Print(entrants, inFlight);
            }
            finally
            {
                entrants.ForEach(entrant => entrant.Function.Dispose());
            }
        }
    }

    private static async Task MeasureAsync(List<Entrant> entrants, int calls, int inFlight)
    {
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var entrant in entrants)
            {
                entrant.Costs.Add(await entrant.Function.MeasureAsync(entrant.Entry.Request, calls, inFlight));
            }
        }
    }

    private static void Print(List<Entrant> entrants, int inFlight)
    {
        var first = CallCost.MedianOf(entrants[0].Costs).Microseconds;
        foreach (var entrant in entrants)
        {
            var cost = CallCost.MedianOf(entrant.Costs);
            Table.Row(
                entrant.Entry.Name,
                $"{inFlight}",
                cost.Microseconds is { } time ? $"{time:N0} µs" : "unknown",
                cost.Microseconds is null || entrant == entrants[0] ? "" : $"{100 * first / cost.Microseconds:N1}%",
                $"{cost.PerSecond:N0}",
                entrant.Function.PeakMebibytes is { } peak ? $"{peak:N1} MiB" : "unknown");
        }
    }

    private sealed record Entrant(Entry Entry, FunctionUnderLoad Function)
    {
        public List<CallCost> Costs { get; } = [];
    }
}
