using System.Globalization;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Rules;

/// <summary>
/// Turns a backup schedule into CloudNativePG's cron, which starts with the second: five fields would run hourly.
/// </summary>
internal static class CronSchedule
{
    public const string None = "none";
    public const string Rule = "daily, weekly, none, or five cron fields (minute hour day month weekday) such as \"30 2 * * *\"";

    private const int Sunday = 7;

    private static readonly Field[] Fields =
    [
        new(0, 59, []),
        new(0, 23, []),
        new(1, 31, []),
        new(1, 12, ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]),
        new(0, Sunday, ["sun", "mon", "tue", "wed", "thu", "fri", "sat"]),
    ];

    public static bool IsValid(string schedule) => schedule is None or "daily" or "weekly" || Convert(schedule, "") is not null;

    /// <summary>
    /// Null if it is no schedule. The words get a time of night from <paramref name="identity"/>, to spread the load.
    /// </summary>
    public static string? Convert(string schedule, string identity)
    {
        if (schedule is "daily" or "weekly")
        {
            var minutes = int.Parse(Names.Hash(identity, 4), NumberStyles.HexNumber, CultureInfo.InvariantCulture) % 180;
            return $"0 {minutes % 60} {1 + (minutes / 60)} * * {(schedule == "daily" ? "*" : "0")}";
        }

        var parts = schedule.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        var values = parts.Zip(Fields, (part, field) => part == "*" ? [] : field.Expand(part)).ToList();
        if (parts.Length != Fields.Length || values.Contains(null))
        {
            return null;
        }

        // Most crons take 7 for Sunday, and CloudNativePG's does not.
        if (parts[^1].Contains('7'))
        {
            parts[^1] = string.Join(',', values[^1]!.Select(day => day % Sunday).Distinct().Order());
        }

        return $"0 {string.Join(' ', parts)}";
    }

    private sealed record Field(int Least, int Most, string[] Words)
    {
        public List<int>? Expand(string list)
        {
            var ranges = list.Split(',').Select(ExpandRange).ToList();
            return ranges.Contains(null) ? null : [.. ranges.SelectMany(range => range!)];
        }

        private IEnumerable<int>? ExpandRange(string text)
        {
            var parts = text.Split('/');
            var step = parts.Length switch { 1 => 1, 2 => Number(parts[1]), _ => null };
            (int? First, int? Last) range = parts[0].Split('-') switch
            {
                ["*" or "?"] => (Least, Most),
                [var only] => (Value(only), parts.Length == 1 ? Value(only) : Most),
                [var from, var to] => (Value(from), Value(to)),
                _ => (null, null),
            };
            return range is ({ } first, { } last) && first <= last && step > 0
                ? Enumerable.Range(first, last - first + 1).Where(value => (value - first) % step == 0)
                : null;
        }

        private int? Value(string text)
        {
            var value = Array.IndexOf(Words, text.ToLowerInvariant()) is >= 0 and var index ? Least + index : Number(text);
            return value >= Least && value <= Most ? value : null;
        }

        private static int? Number(string text) =>
            text.All(char.IsAsciiDigit) && int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
    }
}
