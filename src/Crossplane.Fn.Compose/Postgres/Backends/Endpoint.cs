using System.Globalization;

namespace Crossplane.Fn.Compose.Postgres.Backends;

/// <summary>Where a database is and who logs in: all of a connection but the password.</summary>
internal sealed record Endpoint(string Host, int Port, string Database, string Username, string? SslMode = "require")
{
    public const int DefaultPort = 5432;
    public const string ReadOnlyKey = "read-only-url";

    /// <summary>Further parameters of the URL, already encoded, such as <c>connect_timeout=5</c>.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>Where the replicas answer, if there are any.</summary>
    public string? ReadOnlyHost { get; init; }

    private string Address => $"{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}/{Uri.EscapeDataString(Database)}";

    private string[] Query => SslMode is null ? [.. Parameters] : [$"sslmode={Uri.EscapeDataString(SslMode)}", .. Parameters];

    /// <summary>The keys of the connection Secret, the same for every backend.</summary>
    public Dictionary<string, string> Details(string password)
    {
        var (user, secret) = (Uri.EscapeDataString(Username), Uri.EscapeDataString(password));
        var details = new Dictionary<string, string>
        {
            ["url"] = Url("postgresql", password),
            ["host"] = Host,
            ["port"] = Port.ToString(CultureInfo.InvariantCulture),
            ["dbname"] = Database,
            ["username"] = Username,
            ["password"] = password,
            ["jdbc-uri"] = string.Join('&', [$"jdbc:postgresql://{Address}?user={user}", $"password={secret}", .. Query]),
            ["npgsql"] = Npgsql(password),
            // NewAPI picks its driver by this shorter scheme.
            ["SQL_DSN"] = Url("postgres", password),
        };
        if (ReadOnlyHost is not null)
        {
            details[ReadOnlyKey] = (this with { Host = ReadOnlyHost }).Url("postgresql", password);
        }

        return details;
    }

    private string Url(string scheme, string password) =>
        $"{scheme}://{Uri.EscapeDataString(Username)}:{Uri.EscapeDataString(password)}@{Address}"
        + (Query is [] ? "" : $"?{string.Join('&', Query)}");

    private string Npgsql(string password)
    {
        static string Quoted(string text) => text.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_')
            ? text
            : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

        var login = $"Host={Quoted(Host)};Port={Port};Database={Quoted(Database)};Username={Quoted(Username)};"
            + $"Password={Quoted(password)}";
        return SslMode switch
        {
            null => login,
            "verify-ca" => $"{login};SSL Mode=VerifyCA",
            "verify-full" => $"{login};SSL Mode=VerifyFull",
            _ => $"{login};SSL Mode={Quoted(CultureInfo.InvariantCulture.TextInfo.ToTitleCase(SslMode))}",
        };
    }
}
