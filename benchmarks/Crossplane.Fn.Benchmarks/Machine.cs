using System.Diagnostics;
using System.Globalization;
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

    /// <summary>User and kernel time of every process that this one has started and that has ended, and of theirs.</summary>
    public static TimeSpan ProcessorTimeOfChildren()
    {
        const int TicksPerSecond = 100;
        var fields = File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ');
        var ticks = fields[13..15].Sum(field => double.Parse(field, CultureInfo.InvariantCulture));
        return TimeSpan.FromSeconds(ticks / TicksPerSecond);
    }

    /// <summary>The most that was ever resident, the program's own code and its libraries included.</summary>
    public static double PeakMebibytes(this ChildProcess child)
    {
        using var process = Process.GetProcessById(child.Id);
        return process.PeakWorkingSet64 / (double)(1 << 20);
    }
}
