using System.Diagnostics;
using System.Text.RegularExpressions;
using Google.Protobuf;

namespace Crossplane.Fn.Compose.Expressions;

/// <summary>
/// CEL's functions of text, with the extensions that Kubernetes has. Indexes count characters, not UTF-16 units.
/// </summary>
internal static class TextFunctions
{
    public static readonly string[] Names =
    [
        "contains", "startsWith", "endsWith", "matches", "split", "join", "replace", "lowerAscii", "upperAscii", "trim",
        "substring", "indexOf", "base64.encode", "base64.decode",
    ];

    /// <summary>Null if the function does not take such arguments.</summary>
    public static object? Invoke(string name, object?[] arguments, Budget budget)
    {
        // The caller reports a budget that is used up, so any value will do then.
        if (!budget.SpendOnText(CostOf(name, arguments)))
        {
            return "";
        }

        return (name, arguments) switch
        {
            ("contains", [string text, string part]) => text.Contains(part, StringComparison.Ordinal),
            ("startsWith", [string text, string part]) => text.StartsWith(part, StringComparison.Ordinal),
            ("endsWith", [string text, string part]) => text.EndsWith(part, StringComparison.Ordinal),
            ("matches", [string text, string pattern]) => Matches(text, pattern, budget),
            ("split", [string text, ""]) => Characters(text).Cast<object?>().ToArray(),
            ("split", [string text, string separator]) => text.Split(separator).Cast<object?>().ToArray(),
            ("split", [string text, string separator, long most and > 0]) =>
                text.Split(separator, checked((int)most)).Cast<object?>().ToArray(),
            ("join", [object?[] list]) => Join(list, ""),
            ("join", [object?[] list, string separator]) => Join(list, separator),
            ("replace", [string text, string old, string replacement]) =>
                text.Replace(old, replacement, StringComparison.Ordinal),
            ("lowerAscii", [string text]) => string.Concat(text.Select(c => char.IsAscii(c) ? char.ToLowerInvariant(c) : c)),
            ("upperAscii", [string text]) => string.Concat(text.Select(c => char.IsAscii(c) ? char.ToUpperInvariant(c) : c)),
            ("trim", [string text]) => text.Trim(),
            ("substring", [string text, long start]) => string.Concat(Characters(text)[checked((int)start)..]),
            ("substring", [string text, long start, long end]) =>
                string.Concat(Characters(text)[checked((int)start)..checked((int)end)]),
            ("indexOf", [string text, string part]) => IndexOf(text, part),
            ("base64.encode", [string text]) => ByteString.CopyFromUtf8(text).ToBase64(),
            ("base64.encode", [ByteString bytes]) => bytes.ToBase64(),
            ("base64.decode", [string text]) => ByteString.FromBase64(text),
            _ => null,
        };
    }

    public static int LengthOf(object? value) => (value as string)?.Length ?? (value as ByteString)?.Length ?? 0;

    /// <summary>In characters: the most that it reads or makes.</summary>
    private static long CostOf(string name, object?[] arguments) => (name, arguments) switch
    {
        ("replace", [string text, string old, string replacement]) =>
            text.Length + ((long)(old.Length == 0 ? 0 : text.AsSpan().Count(old)) * replacement.Length),
        ("join", [object?[] list, .. var rest]) => list.Sum(item => 1L + LengthOf(item) + LengthOf(rest.FirstOrDefault())),
        ("split" or "substring" or "indexOf", [string text, ..]) => 8L * text.Length,
        _ => arguments.Sum(argument => (long)LengthOf(argument)),
    };

    private static string[] Characters(string text) => [.. text.EnumerateRunes().Select(rune => rune.ToString())];

    private static long IndexOf(string text, string part)
    {
        var at = text.IndexOf(part, StringComparison.Ordinal);
        return at < 0 ? -1 : Characters(text[..at]).Length;
    }

    private static string? Join(object?[] list, string separator) =>
        list.All(item => item is string) ? string.Join(separator, list.Cast<string>()) : null;

    // The work of a pattern cannot be counted, so its time is. The engine without backtracking would overrun a timeout.
    private static bool Matches(string text, string pattern, Budget budget)
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            var isMatch = Regex.IsMatch(text, GoPattern.ToDotNet(pattern), RegexOptions.None, TimeSpan.FromSeconds(1));
            return budget.Spend((long)Stopwatch.GetElapsedTime(start).TotalMicroseconds) && isMatch;
        }
        catch (RegexMatchTimeoutException)
        {
            return budget.Spend(Budget.Steps);
        }
    }
}
