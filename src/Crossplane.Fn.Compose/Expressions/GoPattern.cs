using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Expressions;

/// <summary>Kubernetes' regular expressions are Go's, which .NET spells differently in a few places.</summary>
public static partial class GoPattern
{
    public static string ToDotNet(string pattern) => Parts().Replace(pattern, part => part.Value switch
    {
        // In .NET it also matches before a last line feed.
        "$" when !pattern.Contains("(?m)", StringComparison.Ordinal) => @"\z",
        "(?P<" => "(?<",
        ['[', ..] => PartsOfClass().Replace(part.Value, inner => Respelled(inner.Value)),
        _ => Respelled(part.Value),
    });

    private static string Respelled(string part) => part switch
    {
        ['\\', 'p', var category] => $@"\p{{{category}}}",
        "[:alpha:]" => "A-Za-z",
        "[:alnum:]" => "0-9A-Za-z",
        "[:digit:]" => "0-9",
        "[:lower:]" => "a-z",
        "[:upper:]" => "A-Z",
        "[:xdigit:]" => "0-9A-Fa-f",
        "[:word:]" => "0-9A-Za-z_",
        "[:space:]" => @"\t-\r ",
        "[:blank:]" => @"\t ",
        "[:print:]" => " -~",
        "[:graph:]" => "!-~",
        "[:punct:]" => @"!-/:-@\[-`{-~",
        "[:ascii:]" => @"\x00-\x7F",
        _ => part,
    };

    [GeneratedRegex(@"\\p[A-Z]|\\.|\[\^?\]?(?>\[:[a-z]+:\]|\\.|[^\]])*\]|\(\?P<|\$")]
    private static partial Regex Parts();

    [GeneratedRegex(@"\\p[A-Z]|\\.|\[:[a-z]+:\]")]
    private static partial Regex PartsOfClass();
}
