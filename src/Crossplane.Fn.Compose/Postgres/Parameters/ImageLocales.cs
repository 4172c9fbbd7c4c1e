using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The locales of CloudNativePG's standard image, under the names by which glibc finds them.</summary>
internal static partial class ImageLocales
{
    // As listed: de_DE.UTF-8, or de_DE@euro=ISO-8859-15.
    private static readonly string[] Listed = [.. FactFile.Words("locales.txt")];

    private static readonly HashSet<string> Known = [.. Listed.SelectMany(KeysOf)];

    public static Ruling Judge(string text)
    {
        var match = Name().Match(text);
        var (language, charset) = (match.Groups["language"].Value, Plain(match.Groups["charset"].Value));
        if (text is "" or "C" or "POSIX" || (language, charset) is ("C", "utf8"))
        {
            return default;
        }

        // glibc does without a modifier that it has no locale for.
        var variant = $"{language}{match.Groups["modifier"]}";
        var locale = Known.Contains($"{variant}.") ? variant : language;
        return Known.Contains($"{locale}.{charset}")
            ? new Ruling(Note: "needs an image with that locale, such as the default one, or PostgreSQL cannot start")
            : new Ruling(
                $"must be a locale such as C or en_US.UTF-8{Spelling.Hint(text, Listed.Select(word => word.Split('=')[0]))}");
    }

    private static string[] KeysOf(string listed) => listed.Split('=') is [var name, var charset]
        ? [$"{name}.", $"{name}.{Plain(charset)}"]
        : [$"{listed.Split('.')[0]}.{Plain(listed.Split('.')[1])}"];

    private static string Plain(string charset) => charset.Replace("-", "", StringComparison.Ordinal).ToLowerInvariant();

    [GeneratedRegex(@"^(?<language>[A-Za-z_]+)(\.(?<charset>[A-Za-z0-9]+(-[A-Za-z0-9]+){0,2}))?(?<modifier>@[a-z]+)?\z")]
    private static partial Regex Name();
}
