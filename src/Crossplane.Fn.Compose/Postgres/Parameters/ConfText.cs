using System.Text;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Booleans, words and lists as postgresql.conf has them.</summary>
internal static partial class ConfText
{
    /// <summary>Any start of true, false, yes, no or off will do, as long as it is not also the start of on.</summary>
    public static bool? ParseBoolean(string text)
    {
        if (Starts("true", text) || Starts("yes", text) || IsOneOf(text, ["on", "1"]))
        {
            return true;
        }

        return Starts("false", text) || Starts("no", text) || IsOneOf(text, ["of", "off", "0"]) ? false : null;
    }

    /// <summary>The server folds the case of ASCII letters only.</summary>
    public static bool IsOneOf(string text, IEnumerable<string> words) => words.Any(word => Ascii.EqualsIgnoreCase(word, text));

    /// <summary>Names between commas, in lower case unless they are quoted. Null if the text is no such list.</summary>
    public static List<string>? ParseList(string text) => List().Match(text) is { Success: true } match
        ? [.. match.Groups["item"].Captures.Select(item => NameOf(item.Value))]
        : null;

    public static bool IsListOf(string text, IEnumerable<string> words) =>
        ParseList(text)?.TrueForAll(item => IsOneOf(item, words)) == true;

    private static bool Starts(string word, string text) =>
        text.Length > 0 && text.Length <= word.Length && Ascii.EqualsIgnoreCase(word.AsSpan(0, text.Length), text);

    private static string NameOf(string item) => item switch
    {
        ['"', .. var quoted, _] => quoted.Replace("\"\"", "\"", StringComparison.Ordinal),
        _ => Ascii.IsValid(item) ? item.ToLowerInvariant() : item,
    };

    [GeneratedRegex("""
        ^(?>[ ]*) (?> (?<item> "(?>([^"]|"")*)" | [^",\ ][^,\ ]*) [ ]* (,(?>[ ]*)(?!\z) | \z) )* \z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex List();
}
