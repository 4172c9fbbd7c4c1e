using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>Flux's <c>${variable}</c>, with the functions of the shell that it knows. <c>$$</c> is a dollar sign.</summary>
internal static partial class Envsubst
{
    /// <summary>The value of a variable, or "" if it has none. Null leaves the expression as it is.</summary>
    public delegate string? ValueOf(string name, bool hasDefault);

    public static string Expand(string text, ValueOf lookup) => Expression().Replace(text, match =>
    {
        if (match.Value == "$$")
        {
            return "$";
        }

        var (function, argument) = (match.Groups["function"].Value, match.Groups["argument"].Value);
        var hasDefault = function is "=" or ":=" or "-" or ":-";
        if (lookup(match.Groups["name"].Value, hasDefault) is not { } value)
        {
            return match.Value;
        }

        if (match.Groups["length"].Success)
        {
            return $"{Encoding.UTF8.GetByteCount(value)}";
        }

        return hasDefault && value.Length > 0 ? value : Apply(function, value, Expand(argument, lookup));
    });

    private static string Apply(string function, string value, string argument) => function switch
    {
        "^^" => value.ToUpperInvariant(),
        ",," => value.ToLowerInvariant(),
        "^" when value.Length > 0 => char.ToUpperInvariant(value[0]) + value[1..],
        "," when value.Length > 0 => char.ToLowerInvariant(value[0]) + value[1..],
        ":" => Substring(value, argument.Split(':')),
        "#" or "##" or "%" or "%%" => Trim(function, value, new Glob(argument, starsCrossFolders: true)),
        ['/', ..] => Replace(function, value, Slash().Split(argument, 2).Select(part => part.Replace(@"\/", "/")).ToArray()),
        _ => value.Length > 0 ? value : argument,
    };

    private static string Substring(string value, string[] numbers)
    {
        if (!int.TryParse(numbers[0], CultureInfo.InvariantCulture, out var offset))
        {
            return value;
        }

        var rest = value[Math.Clamp(offset < 0 ? value.Length + offset : offset, 0, value.Length)..];
        return numbers is [_, var second] && int.TryParse(second, CultureInfo.InvariantCulture, out var length)
            ? rest[..Math.Clamp(length, 0, rest.Length)]
            : rest;
    }

    private static string Trim(string function, string value, Glob pattern)
    {
        var isPrefix = function[0] == '#';
        var lengths = Enumerable.Range(1, value.Length)
            .Where(length => pattern.Matches(isPrefix ? value[..length] : value[^length..]));
        var cut = function.Length == 2 ? lengths.LastOrDefault() : lengths.FirstOrDefault();
        return isPrefix ? value[cut..] : value[..^cut];
    }

    private static string Replace(string function, string value, string[] parts)
    {
        var (old, replacement) = (parts[0], parts.ElementAtOrDefault(1) ?? "");
        var at = function switch
        {
            "/#" => value.StartsWith(old, StringComparison.Ordinal) ? 0 : -1,
            "/%" => value.EndsWith(old, StringComparison.Ordinal) ? value.Length - old.Length : -1,
            _ => value.IndexOf(old, StringComparison.Ordinal),
        };
        if (at < 0)
        {
            return value;
        }

        return function == "//" && old.Length > 0
            ? value.Replace(old, replacement, StringComparison.Ordinal)
            : value[..at] + replacement + value[(at + old.Length)..];
    }

    // An argument may hold expressions of its own, two levels deep.
    [GeneratedRegex("""
        \$\$ | \$\{ (?<length>\#)? (?<name>\w+)
                    ( (?<function> :?[=-] | : | \^\^? | ,,? | \#\#? | %%? | /[/\#%]? )
                      (?<argument> (?> \$\{ (?> \$\{ [^{}]* \} | [^}] )* \} | [^}] )* ) )? \}
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Expression();

    [GeneratedRegex(@"(?<!\\)/")]
    private static partial Regex Slash();
}
