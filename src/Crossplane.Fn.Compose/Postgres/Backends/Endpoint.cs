using System.Globalization;

namespace Crossplane.Fn.Compose.Postgres.Backends;

/// <summary>Where a database is and who logs in: all of a connection but the password.</summary>
internal sealed record Endpoint(string Host, int Port, string Database, string Username, string? SslMode = "require")
{
    public const int DefaultPort = 5432;

    /// <summary>Further parameters of the URL, already encoded, such as <c>connect_timeout=5</c>.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>The keys of the connection Secret, the same for every backend.</summary>
    public Dictionary<string, string> Details(string password)
    {
        var (user, secret) = (Uri.EscapeDataString(Username), Uri.EscapeDataString(password));
        var address = $"{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}/{Uri.EscapeDataString(Database)}";
        string[] parameters = SslMode is null ? [.. Parameters] : [$"sslmode={Uri.EscapeDataString(SslMode)}", .. Parameters];
        var location = $"{user}:{secret}@{address}{(parameters.Length > 0 ? "?" : "")}{string.Join('&', parameters)}";
        return new Dictionary<string, string>
        {
            ["url"] = $"postgresql://{location}",
            ["host"] = Host,
            ["port"] = Port.ToString(CultureInfo.InvariantCulture),
            ["dbname"] = Database,
            ["username"] = Username,
            ["password"] = password,
            ["jdbc-uri"] = string.Join('&', [$"jdbc:postgresql://{address}?user={user}", $"password={secret}", .. parameters]),
            // NewAPI picks its driver by this shorter scheme.
            ["SQL_DSN"] = $"postgres://{location}",
        };
    }
}
