using System.Globalization;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Numbers and their units as postgresql.conf has them. The server reads them with C's strtol and strtod.</summary>
internal static partial class ConfNumber
{
    // In bytes and in microseconds, largest first.
    private static readonly (string Name, double Size)[] Sizes =
        [("TB", 1L << 40), ("GB", 1 << 30), ("MB", 1 << 20), ("kB", 1 << 10), ("B", 1)];

    private static readonly (string Name, double Size)[] Times =
        [("d", 86_400e6), ("h", 3_600e6), ("min", 60e6), ("s", 1e6), ("ms", 1e3), ("us", 1)];

    public static double? ParseInteger(string text, string? unit)
    {
        // Most are plain digits, and the server's defaults are read on every call.
        if (text is "0" or [not '0', ..] && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var plain))
        {
            return plain;
        }

        var match = Integer().Match(text);
        var rest = text[match.Length..];
        var number = rest switch
        {
            ['.' or 'e' or 'E', ..] => ParseReal(text, unit),
            _ when match.Success => InUnit(IntegerOf(match), rest, unit),
            _ => null,
        };
        return number is { } value ? Math.Round(value) : null;
    }

    public static double? ParseReal(string text, string? unit)
    {
        var match = Real().Match(text);
        if (!match.Success)
        {
            return null;
        }

        // strtod reports a number that is too close to zero, as it does one that is too large.
        var number = RealOf(match);
        var isZero = !$"{match.Groups["whole"]}{match.Groups["fraction"]}".AsSpan().ContainsAnyExcept('0');
        return isZero || double.IsNormal(number) ? InUnit(number, text[match.Length..], unit) : null;
    }

    /// <summary>The units that can be converted to this one, smallest first.</summary>
    public static IEnumerable<string> UnitsLike(string unit) => FamilyOf(unit).Select(other => other.Name).Reverse();

    /// <summary>In bytes or in microseconds.</summary>
    public static double SizeOf(string unit) =>
        unit == "8kB" ? 8192 : Array.Find(FamilyOf(unit), other => other.Name == unit).Size;

    /// <summary>With the largest unit that leaves a whole number.</summary>
    public static string Format(double number, string? unit)
    {
        if (unit is null || number <= 0)
        {
            return number.ToString(CultureInfo.InvariantCulture);
        }

        var amount = number * SizeOf(unit);
        var (name, size) = FamilyOf(unit).First(other => amount % other.Size == 0);
        return string.Create(CultureInfo.InvariantCulture, $"{amount / size}{name}");
    }

    private static (string Name, double Size)[] FamilyOf(string unit) => unit.EndsWith('B') ? Sizes : Times;

    private static double? InUnit(double number, string suffix, string? unit)
    {
        var name = suffix.Trim(' ');
        if (name.Length == 0)
        {
            return number;
        }

        var family = unit is null ? [] : FamilyOf(unit);
        var index = Array.FindIndex(family, other => other.Name == name);
        if (index < 0)
        {
            return null;
        }

        // A fraction is first rounded to the next smaller unit.
        var converted = number * (family[index].Size / SizeOf(unit!));
        var step = index + 1 < family.Length ? family[index + 1].Size / SizeOf(unit!) : 0;
        return step == 0 ? converted : Math.Round(converted / step) * step;
    }

    private static double IntegerOf(Match match)
    {
        var radix = (match.Groups["hex"].Success, match.Groups["octal"].Success) switch
        {
            (true, _) => 16,
            (_, true) => 8,
            _ => 10,
        };
        return SignOf(match) * ValueOf(match.Groups["whole"].Value, radix);
    }

    private static double RealOf(Match match)
    {
        if (!match.Groups["hex"].Success)
        {
            return double.Parse(match.ValueSpan, CultureInfo.InvariantCulture);
        }

        var fraction = match.Groups["fraction"].Value;
        var power = match.Groups["power"] is { Success: true } text ? double.Parse(text.Value, CultureInfo.InvariantCulture) : 0;
        var digits = ValueOf(match.Groups["whole"].Value + fraction, 16);
        return SignOf(match) * Math.ScaleB(digits, (int)(power - (4 * fraction.Length)));
    }

    private static int SignOf(Match match) => match.Groups["sign"].Value == "-" ? -1 : 1;

    private static double ValueOf(string digits, int radix) =>
        digits.Aggregate(0d, (sum, digit) => (sum * radix) + "0123456789abcdef".IndexOf(char.ToLowerInvariant(digit)));

    [GeneratedRegex("""
        ^[ ]* (?<sign>[-+])? ( (?<hex>0[xX]) (?<whole>[0-9a-fA-F]+) | (?<octal>0) (?<whole>[0-7]*) | (?<whole>[0-9]+) )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Integer();

    [GeneratedRegex("""
        ^[ ]* (?<sign>[-+])?
        ( (?<hex>0[xX]) (?=\.?[0-9a-fA-F]) (?<whole>[0-9a-fA-F]*) (\.(?<fraction>[0-9a-fA-F]*))? ([pP](?<power>[-+]?[0-9]+))?
        | (?=\.?[0-9]) (?<whole>[0-9]*) (\.(?<fraction>[0-9]*))? ([eE][-+]?[0-9]+)? )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Real();
}
