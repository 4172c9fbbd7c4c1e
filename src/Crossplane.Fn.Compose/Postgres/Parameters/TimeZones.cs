using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Time zones, judged by a list and not by the files of the machine that composes.</summary>
internal static partial class TimeZones
{
    private const int HoursInAWeek = 168;
    private const int MaxLength = 255;

    // Each name with the zone that it stands for, which for most is itself.
    private static readonly Dictionary<string, string> Zones = FactFile.Words("time-zones.txt")
        .Select(word => word.Split('='))
        .ToDictionary(names => names[0], names => names[^1], StringComparer.OrdinalIgnoreCase);

    /// <summary>Unlike <c>log_timezone</c>, <c>timezone</c> also takes hours east of Greenwich.</summary>
    public static Ruling JudgeForSessions(string text)
    {
        if (text.StartsWith("interval", StringComparison.OrdinalIgnoreCase))
        {
            return Ruling.Need(Interval().IsMatch(text), "must be a zone such as Europe/Berlin, or like INTERVAL '+05:30'");
        }

        return !text.EndsWith(' ') && ConfNumber.ParseReal(text, null) is { } hours
            ? Ruling.Need(Math.Abs(hours) < HoursInAWeek, $"must be less than {HoursInAWeek} hours from UTC")
            : Judge(text);
    }

    public static Ruling Judge(string text)
    {
        if (text.Length <= MaxLength && PosixRule().IsMatch(text))
        {
            return default;
        }

        var path = text.StartsWith(':') ? text[1..] : text;
        var name = path.StartsWith("posix/", StringComparison.OrdinalIgnoreCase) ? path["posix/".Length..] : path;
        if (!Zones.TryGetValue(name, out var zone))
        {
            return new Ruling($"must be a time zone such as UTC or Europe/Berlin{Spelling.Hint(text, Zones.Keys)}");
        }

        // Only some images have the old names, and every image has the zones that they stand for.
        return ConfText.IsOneOf(path, [zone])
            ? default
            : new Ruling(Note: $"is written as {zone}, since images of Debian 13 lack the old name {text}", Spelling: zone);
    }

    [GeneratedRegex("""
        ^interval [ ]* '(?>[ ]*) (?!')
        ( [-+]?[0-9]{1,2} (:[0-5]?[0-9]){0,2}
        | ([-+]?[0-9]{1,2}(\.[0-9]+)? [ ]* (hours?|hrs?|h)\b (?>[ ]*))? ([-+]?[0-9]{1,3} [ ]* (minutes?|mins?|m))? ) [ ]* '\z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Interval();

    // Such as CET-1CEST,M3.5.0,M10.5.0/3. The server refuses an offset that is not in whole minutes.
    [GeneratedRegex("""
        ^(?!:) (<[^>]*> | (?!<)(?>[^-+,0-9]*))
        [-+]? 0?(16[0-7]|1[0-5][0-9]|[0-9]{1,2}) (:[0-5]?[0-9] (:0+)?)? (?![0-9:])
        ( (<[^>]+> | (?!<)(?>[^-+,0-9]+))
          ([-+]? 0?(16[0-7]|1[0-5][0-9]|[0-9]{1,2}) (:[0-5]?[0-9] (:0+)?)?)?
          ( ( , ( M 0?(1[0-2]|[1-9]) \. [1-5] \. [0-6] | (J(?=0*[1-9]))? 0?(36[0-5]|3[0-5][0-9]|[12]?[0-9]{1,2}) )
              (/ [-+]? 0?(16[0-7]|1[0-5][0-9]|[0-9]{1,2}) (:[0-5]?[0-9]){0,2})? ){2} )? )? \z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex PosixRule();
}
