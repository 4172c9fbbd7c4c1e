using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Values;

/// <summary>What an unquoted word means to Kubernetes, which reads YAML 1.1: <c>no</c> is false and <c>017</c> is 15.</summary>
public static partial class PlainScalar
{
    public static JsonValue? Resolve(string text) => text switch
    {
        "" or "~" or "null" or "Null" or "NULL" => null,
        "y" or "Y" or "yes" or "Yes" or "YES" or "on" or "On" or "ON" or "true" or "True" or "TRUE" => JsonValue.Create(true),
        "n" or "N" or "no" or "No" or "NO" or "off" or "Off" or "OFF" or "false" or "False" or "FALSE" => JsonValue.Create(false),
        [(>= '0' and <= '9') or '-' or '+' or '.', ..] when Number(text) is { } number => number,
        _ => JsonValue.Create(text),
    };

    /// <summary>Whether every YAML reader, of version 1.1 or 1.2, takes this for text when it has no quotes.</summary>
    public static bool StaysText(string text) =>
        Resolve(text)?.GetValueKind() == JsonValueKind.String && !Ambiguous().IsMatch(text);

    private static JsonValue? Number(string text)
    {
        var digits = text.Replace("_", "", StringComparison.Ordinal);
        if (Integer(digits) is { } integer)
        {
            return JsonValue.Create(integer);
        }

        var number = Float().IsMatch(digits) ? double.Parse(digits, CultureInfo.InvariantCulture) : double.NaN;
        return double.IsFinite(number) ? JsonValue.Create(number) : null;
    }

    private static long? Integer(string text)
    {
        var match = WholeNumber().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var radix = match.Groups["base"].Value switch
        {
            "0x" or "0X" => 16,
            "0b" or "0B" => 2,
            "" => 10,
            _ => 8,
        };
        try
        {
            var size = checked((long)Convert.ToUInt64(match.Groups["digits"].Value, radix));
            return text[0] == '-' ? -size : size;
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    [GeneratedRegex("""
        ^[-+]? ( (?<base>0[xX]) (?<digits>[0-9a-fA-F]+) | (?<base>0[bB]) (?<digits>[01]+)
               | (?<base>0[oO]?) (?<digits>[0-7]+) | (?<digits>0|[1-9][0-9]*) )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"^[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Float();

    // Base 60, numbers too large for us, dates, infinities, and the merge and value keys.
    [GeneratedRegex(
        @"^([-+]?[0-9.][0-9_:.e+-]*$|[-+]?0[xob]|[0-9]{4}-[0-9]+-|[-+]?\.(inf|nan)$|<<$|=$)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Ambiguous();
}
