using System.Text.RegularExpressions;

namespace Crossplane.Fn;

/// <summary>What a provider or an operator has said, on its way into a condition that a claim's owner reads.</summary>
public static partial class ForeignMessage
{
    private const int MaxLength = 1000;

    /// <summary>At most 1,000 characters of it, without the password that a URL or a connection string in it may hold.</summary>
    public static string Relay(string message)
    {
        var safe = Password().Replace(message[..Math.Min(message.Length, 4 * MaxLength)], "***");
        return safe.Length <= MaxLength ? safe : safe[..MaxLength] + "...";
    }

    [GeneratedRegex(@"(?<=://[^:/@\s]*:)\S+(?=@)|(?<=password=)[^\s&]+|(?<=password ')[^']+", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
