using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Crossplane.Fn.Benchmarks;

/// <summary>What Linux reports of the machine and of a process.</summary>
internal static class Machine
{
    public static string Describe()
    {
        var processor = File.ReadLines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
        var model = processor?.Split(':')[1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}";
        var gibibytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (double)(1 << 30);
        return $"{Environment.ProcessorCount} cores of {model}, {gibibytes:N0} GiB, "
            + $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";
    }

    public static string LoadAverage() => File.ReadAllText("/proc/loadavg").Split(' ')[0];

    /// <summary>User and kernel time of all threads.</summary>
    public static TimeSpan ProcessorTime(this ChildProcess child)
    {
        using var process = Process.GetProcessById(child.Id);
        return process.TotalProcessorTime;
    }

    /// <summary>The most that was ever resident, the program's own code and its libraries included.</summary>
    public static double PeakMebibytes(this ChildProcess child)
    {
        using var process = Process.GetProcessById(child.Id);
        return process.PeakWorkingSet64 / (double)(1 << 20);
    }
}
