using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Crossplane.Fn.Benchmarks;

internal static class Load
{
    /// <summary>Makes a fixed number of calls, so many at a time, and returns how long they took.</summary>
    public static async Task<TimeSpan> RunAsync(int calls, int inFlight, Func<int, Task> call)
    {
        var start = Stopwatch.GetTimestamp();
        var options = new ParallelOptions { MaxDegreeOfParallelism = inFlight };
        await Parallel.ForAsync(0, calls, options, async (index, _) => await call(index));
        return Stopwatch.GetElapsedTime(start);
    }

    public static double Median(this IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    /// <summary>Tries every millisecond, so that the wait can be timed.</summary>
    public static async Task UntilListeningAsync(this ChildProcess server, int port)
    {
        var start = Stopwatch.GetTimestamp();
        while (!await IsListeningAsync(port))
        {
            BenchmarkException.ThrowUnless(!server.HasExited, $"A server stopped: {server.Error}{server.Output}");
            BenchmarkException.ThrowUnless(Stopwatch.GetElapsedTime(start) < Eventually.Patience, $"Port {port} is not served.");
            Thread.Sleep(1);
        }
    }

    private static async Task<bool> IsListeningAsync(int port)
    {
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
