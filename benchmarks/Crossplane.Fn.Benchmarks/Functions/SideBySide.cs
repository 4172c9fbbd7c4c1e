using Crossplane.Fn.Protocol;

namespace Crossplane.Fn.Benchmarks.Functions;

/// <summary>Measures function-compose and its peers on requests that differ only in the step's input.</summary>
internal static class SideBySide
{
    private const int Rounds = 5;

    public static async Task RunAsync(RunFunctionRequest ours, string[] peers, RunFunctionRequest theirs, int calls)
    {
        Table.Start("Function", "Calls at once", "Processor time per call", "Calls per second", "Peak memory");
        foreach (var inFlight in new[] { 1, 16 })
        {
            var entrants = new List<Entrant> { new(await FunctionUnderLoad.StartOursAsync(), ours) };
            try
            {
                foreach (var peer in peers)
                {
                    entrants.Add(new Entrant(await FunctionUnderLoad.OpenAsync(peer), theirs));
                }

                await CompareAsync(entrants, calls, inFlight);
            }
            finally
            {
                foreach (var entrant in entrants)
                {
                    entrant.Function.Dispose();
                }
            }
        }
    }

    // They take turns, so that a change in the machine's mood falls on all alike.
    private static async Task CompareAsync(List<Entrant> entrants, int calls, int inFlight)
    {
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var entrant in entrants)
            {
                entrant.Costs.Add(await entrant.Function.MeasureAsync(entrant.Request, calls, inFlight));
            }
        }

        foreach (var entrant in entrants)
        {
            var cost = CallCost.MedianOf(entrant.Costs);
            Table.Row(
                entrant.Function.Name,
                $"{inFlight}",
                cost.Microseconds is { } time ? $"{time:N0} µs" : "unknown",
                $"{cost.PerSecond:N0}",
                entrant.Function.PeakMebibytes is { } peak ? $"{peak:N1} MiB" : "unknown");
        }
    }

    private sealed record Entrant(FunctionUnderLoad Function, RunFunctionRequest Request)
    {
        public List<CallCost> Costs { get; } = [];
    }
}
