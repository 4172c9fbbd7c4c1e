using System.Globalization;
using Crossplane.Fn.Compose.Postgres.Backends;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>
/// Makes the usual Secret of a database from the connection details that a provider gives, however it names them.
/// </summary>
internal static class DatabaseSecret
{
    public const string Rule = "url, or a host or endpoint with a username and a password";

    private static readonly string[] UrlKeys = ["url", "uri", "connectionString"];
    private static readonly string[] HostKeys = ["host", "endpoint", "address", "publicIP", "privateIP"];
    private static readonly string[] PasswordKeys = ["password", "attribute.password", "attribute.master_password"];

    /// <summary>Null if they do not say enough.</summary>
    public static Dictionary<string, string>? From(IReadOnlyDictionary<string, string> given)
    {
        var url = First(given, UrlKeys);
        var login = (url is null ? null : ConnectionUrl.Parse(url)) ?? LoginFromParts(given);
        var details = login is { } found ? found.Endpoint.Details(found.Password) : [];
        if (url is not null)
        {
            details["url"] = url;
        }

        return details.Count == 0 ? null : details;
    }

    private static (Endpoint Endpoint, string Password)? LoginFromParts(IReadOnlyDictionary<string, string> given)
    {
        if (First(given, HostKeys) is not { } address
            || First(given, "username", "user") is not { } user
            || First(given, PasswordKeys) is not { } password)
        {
            return null;
        }

        // Amazon's endpoint ends in the port.
        var parts = address.Count(c => c == ':') == 1 ? address.Split(':') : [address];
        var isNumber = int.TryParse(First(given, "port") ?? parts[^1], CultureInfo.InvariantCulture, out var port);
        var database = First(given, "dbname", "database") ?? "postgres";
        return (new Endpoint(parts[0], isNumber ? port : Endpoint.DefaultPort, database, user), password);
    }

    private static string? First(IReadOnlyDictionary<string, string> given, params string[] keys) =>
        keys.Select(given.GetValueOrDefault).FirstOrDefault(value => value?.Length > 0);
}
