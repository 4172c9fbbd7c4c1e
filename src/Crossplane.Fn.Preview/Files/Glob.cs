using System.Text.RegularExpressions;

namespace Crossplane.Fn.Preview.Files;

/// <summary>The file patterns of Git, Flux and Argo CD: <c>*</c>, <c>**</c>, <c>?</c>, <c>[a-z]</c> and <c>{a,b}</c>.</summary>
internal sealed partial class Glob
{
    private readonly Regex? expression;

    /// <param name="pattern">With forward slashes. One that is malformed matches nothing.</param>
    /// <param name="starsCrossFolders">True for Argo CD, where <c>*</c> matches a slash as well.</param>
    public Glob(string pattern, bool starsCrossFolders = false)
    {
        var translated = Translate(pattern, any: starsCrossFolders ? "." : "[^/]");
        try
        {
            expression = new Regex($@"^(?:{translated})\z", RegexOptions.None, TimeSpan.FromSeconds(2));
        }
        catch (RegexParseException)
        {
            expression = null;
        }
    }

    public bool Matches(string path)
    {
        try
        {
            return expression?.IsMatch(path) == true;
        }
        catch (RegexMatchTimeoutException)
        {
            throw new IOException($"A file pattern takes too long on {path}; give it fewer wildcards.");
        }
    }

    /// <summary>The folders before the first wildcard.</summary>
    public static string FixedPartOf(string pattern) =>
        string.Join('/', pattern.Split('/').TakeWhile(name => !name.AsSpan().ContainsAny("*?[{")));

    private static string Translate(string pattern, string any)
    {
        var openBraces = 0;
        return Token().Replace(pattern, token =>
        {
            openBraces += token.Value switch { "{" => 1, "}" => -1, _ => 0 };
            return token.Value switch
            {
                "**/" => "(.*/)?",
                "**" => ".*",
                "*" => $"{any}*",
                "?" => any,
                "{" when openBraces > 0 => "(",
                "}" when openBraces >= 0 => ")",
                "," when openBraces > 0 => "|",
                ['[', '!' or '^', .. var rest] => $"[^{rest}",
                ['[', _, ..] and var range => range,
                var literal => Regex.Escape(literal[^1..]),
            };
        });
    }

    [GeneratedRegex(@"\*\*/?|\[[^\]]+\]|\\?.")]
    private static partial Regex Token();
}
