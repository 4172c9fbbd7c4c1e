using System.Globalization;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Backends;

internal static partial class ConnectionUrl
{
    public const string Rule = "postgresql://user:password@host:port/database, with one host and a percent-encoded password";

    /// <summary>
    /// Null unless every part is there and unambiguous. A looser reading could take a piece of a badly escaped
    /// password for the host or the database, which end up in the claim's status.
    /// </summary>
    public static (Endpoint Endpoint, string Password)? Parse(string url)
    {
        var match = Grammar().Match(url.Trim());
        var port = match.Groups["port"].Success
            ? int.Parse(match.Groups["port"].ValueSpan, CultureInfo.InvariantCulture)
            : Endpoint.DefaultPort;
        if (!match.Success || port is < 1 or > ushort.MaxValue)
        {
            return null;
        }

        const string SslMode = "sslmode=";
        var parameters = match.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries)
            .ToLookup(parameter => parameter.StartsWith(SslMode, StringComparison.Ordinal));
        var sslMode = parameters[true].LastOrDefault()?[SslMode.Length..];
        var endpoint = new Endpoint(match.Groups["host"].Value, port, Decoded("database"), Decoded("user"), sslMode)
        {
            Parameters = [.. parameters[false]],
        };
        return (endpoint, Decoded("password"));

        string Decoded(string part) => Uri.UnescapeDataString(match.Groups[part].Value);
    }

    [GeneratedRegex("""
        ^postgres(ql)?:// (?<user>[^:@/\s]+) : (?<password>[^@/\s]+)
        @ ( \[(?<host>[0-9A-Fa-f.]*:[0-9A-Fa-f:.]*)\] | (?<host>[A-Za-z0-9._-]+) ) (:(?<port>[0-9]{1,5}))?
        / (?<database>[^?@/\s]+) (\?(?<query>[^@\s]*))? \z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Grammar();
}
