using System.Globalization;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Rules;

/// <summary>Sizes as Kubernetes writes them (<c>20Gi</c>, <c>500m</c>) and as PostgreSQL does (<c>256MB</c>).</summary>
internal static partial class Quantity
{
    public const long Mebibyte = 1 << 20;

    /// <summary>Null for anything but a quantity from zero up to what Kubernetes can hold.</summary>
    public static decimal? Parse(string? text)
    {
        var match = Kubernetes().Match(text ?? "");
        var digits = match.Groups["number"].Value + match.Groups["exponent"].Value;
        if (!decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        var unit = UnitOf(match.Groups["unit"].Value);
        return number <= long.MaxValue / unit ? number * unit : null;
    }

    /// <summary>In bytes. A bare number counts as megabytes, as CloudNativePG's webhook has it.</summary>
    public static decimal? ParsePostgres(string text)
    {
        var match = Postgres().Match(text);
        var unit = match.Groups["unit"].Value switch
        {
            "" => "Mi",
            "B" => "",
            var other => $"{char.ToUpperInvariant(other[0])}i",
        };
        return Parse($"{match.Groups["number"]}{unit}");
    }

    private static decimal UnitOf(string unit) => unit switch
    {
        "" => 1,
        "m" => 0.001m,
        [var prefix, 'i'] => 1L << (10 * ("KMGTPE".IndexOf(prefix, StringComparison.Ordinal) + 1)),
        _ => (decimal)Math.Pow(1000, "kMGTPE".IndexOf(unit, StringComparison.Ordinal) + 1),
    };

    [GeneratedRegex("""
        ^(?<number> \+? ([0-9]+(\.[0-9]*)? | \.[0-9]+))
        ( (?<unit> [KMGTPE]i | [mkMGTPE])? | (?<exponent> [eE][-+]?[0-9]{1,2}) )\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Kubernetes();

    [GeneratedRegex("""
        ^( (?<number> \+?[0-9]+)
         | [ ]* (?<number> \+?[0-9]+) [ ]* (?<unit> B)
         | [ ]* (?<number> \+? ([0-9]+(\.[0-9]*)? | \.[0-9]+)) [ ]* (?<unit> [kMGT]B) )\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Postgres();
}
