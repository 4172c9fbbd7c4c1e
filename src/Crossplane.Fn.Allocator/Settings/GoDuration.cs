using System.Globalization;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Allocator.Settings;

/// <summary>Durations as Go writes them, such as 1h30m or 1.5s. Negative ones have no use here.</summary>
public static partial class GoDuration
{
    public static TimeSpan? Parse(string text)
    {
        var match = Syntax().Match(text);
        var seconds = match.Groups["number"].Captures
            .Zip(match.Groups["unit"].Captures)
            .Sum(part => double.Parse(part.First.Value, CultureInfo.InvariantCulture) * SecondsIn(part.Second.Value));
        const double LongestInGo = long.MaxValue / 1e9;
        return match.Success && seconds <= LongestInGo
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : null;
    }

    private static double SecondsIn(string unit) => unit switch
    {
        "h" => 3600,
        "m" => 60,
        "s" => 1,
        "ms" => 1e-3,
        "ns" => 1e-9,
        _ => 1e-6,
    };

    [GeneratedRegex(@"\A\+?(?:0|(?>(?<number>[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?<unit>ns|us|µs|μs|ms|s|m|h))+)\z")]
    private static partial Regex Syntax();
}
