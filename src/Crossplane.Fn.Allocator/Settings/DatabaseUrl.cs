using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Crossplane.Fn.Pool;
using Npgsql;

namespace Crossplane.Fn.Allocator.Settings;

/// <summary>Reads libpq's two forms of connection string. Errors never quote the text, which holds a password.</summary>
internal static partial class DatabaseUrl
{
    public const string Variable = "PDM_DATABASE_URL";

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        if (text.Contains('\0'))
        {
            throw Wrong("holds a NUL character. Save it as UTF-8");
        }

        var isUrl = text.StartsWith("postgres://", StringComparison.Ordinal)
            || text.StartsWith("postgresql://", StringComparison.Ordinal);
        var parameters = isUrl ? ReadUrl(text) : ReadKeywords(text);
        if (parameters.Values.Any(value => value.EndsWith('\n')))
        {
            // The driver's connection string would drop it silently.
            throw Wrong("has a value that ends in a line break. Remove the line break");
        }

        var builder = new NpgsqlConnectionStringBuilder
        {
            Host = JoinHosts(parameters.GetValueOrDefault("host", ""), parameters.GetValueOrDefault("port", ""), out var port),
            Port = port,
            ApplicationName = "provider-dynadot",
            Timeout = 5,
            MaxPoolSize = 20,
            NoResetOnClose = true,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var (key, value) in parameters.Where(parameter => parameter.Value != ""))
        {
            if (!TryApply(builder, key, value))
            {
                throw Wrong($"has {NameOf(key, text)}. It is not supported; docs/reference/pool.md lists those that are");
            }
        }

        // Given a root certificate, libpq checks the server against it even under 'require'.
        if (builder.SslMode == SslMode.Require && parameters.GetValueOrDefault("sslrootcert", "") != "")
        {
            builder.SslMode = builder.RootCertificate is null ? SslMode.VerifyFull : SslMode.VerifyCA;
        }

        CheckEncryption(builder);
        return builder;
    }

    private static void CheckEncryption(NpgsqlConnectionStringBuilder builder)
    {
        if (builder is { SslNegotiation: SslNegotiation.Direct, SslMode: SslMode.Disable or SslMode.Allow or SslMode.Prefer })
        {
            throw Wrong("has sslnegotiation=direct, which needs sslmode=require, verify-ca or verify-full");
        }

        if (builder is { ChannelBinding: ChannelBinding.Require, SslMode: SslMode.Disable })
        {
            throw Wrong("has channel_binding=require, which cannot work with sslmode=disable");
        }
    }

    private static Dictionary<string, string> ReadUrl(string text)
    {
        var url = UrlSyntax().Match(text);
        var servers = url.Groups["servers"].Value.Split(',').Select(server => ServerSyntax().Match(server)).ToList();
        if (!url.Success || servers.Exists(server => !server.Success))
        {
            throw Wrong("is not a well-formed URL. Percent-encode any @, /, ? or % in the password");
        }

        var parameters = new Dictionary<string, string>
        {
            ["user"] = Decode(url.Groups["user"].Value),
            ["password"] = Decode(url.Groups["password"].Value),
            ["host"] = string.Join(',', servers.Select(server => Decode(server.Groups["host"].Value))),
            ["port"] = string.Join(',', servers.Select(server => server.Groups["port"].Value)),
            ["dbname"] = Decode(url.Groups["dbname"].Value),
        };
        foreach (var pair in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = pair.Split('=', 2);
            parameters[Decode(parts[0])] = parts.Length == 2 ? Decode(parts[1]) : throw Wrong("has a parameter without a value");
        }

        return parameters;
    }

    private static Dictionary<string, string> ReadKeywords(string text)
    {
        var match = KeywordSyntax().Match(text);
        if (!match.Success)
        {
            throw Wrong("is neither a URL such as postgres://user:password@db.example/pdm nor keywords such as host=db.example");
        }

        var parameters = new Dictionary<string, string>();
        foreach (var (key, value) in match.Groups["key"].Captures.Zip(match.Groups["value"].Captures))
        {
            parameters[key.Value] = Escape().Replace(value.Value, "$1");
        }

        return parameters;
    }

    private static string JoinHosts(string hostList, string portList, out int firstPort)
    {
        var hosts = hostList.Split(',');
        var ports = portList.Split(',').Select(port => port == "" ? 5432 : Number("port", port, 1, 65535)).ToList();
        if (hosts.Any(string.IsNullOrWhiteSpace) || (ports.Count != 1 && ports.Count != hosts.Length))
        {
            throw Wrong("must name a host, and either one port or a port for each host");
        }

        // The driver would read what follows the colon as a port, and quote it in an error.
        if (hosts.Any(host => host.Contains(':') && (host.Contains('[') || !IPAddress.TryParse(host, out _))))
        {
            throw Wrong("has a host with a colon that is not a bare IPv6 address. Give the port by itself");
        }

        firstPort = ports[0];
        return hosts is [var only]
            ? only
            : string.Join(
                ',', hosts.Select((host, i) => $"{(host.Contains(':') ? $"[{host}]" : host)}:{ports[i % ports.Count]}"));
    }

    private static bool TryApply(NpgsqlConnectionStringBuilder builder, string key, string value)
    {
        switch (key)
        {
            case "user": builder.Username = value; break;
            case "password": builder.Password = value; break;
            case "passfile": builder.Passfile = value; break;
            case "dbname": builder.Database = value; break;
            case "options": builder.Options = value; break;
            case "search_path": builder.SearchPath = value; break;
            case "application_name": builder.ApplicationName = value; break;
            case "connect_timeout": builder.Timeout = Number(key, value, 0, 1024); break;
            case "pool_max_conns": builder.MaxPoolSize = Number(key, value, 4, 1024); break;
            case "keepalives": builder.TcpKeepAlive = Number(key, value, 0, 1) == 1; break;
            case "keepalives_idle": builder.TcpKeepAliveTime = Number(key, value, 0, 32767); break;
            case "keepalives_interval": builder.TcpKeepAliveInterval = Number(key, value, 0, 32767); break;
            case "sslmode": builder.SslMode = Named<SslMode>(key, value); break;
            case "sslrootcert": builder.RootCertificate = value == "system" ? null : value; break;
            case "sslcert": builder.SslCertificate = value; break;
            case "sslkey": builder.SslKey = value; break;
            case "sslpassword": builder.SslPassword = value; break;
            case "sslnegotiation": builder.SslNegotiation = Named<SslNegotiation>(key, value); break;
            case "channel_binding": builder.ChannelBinding = Named<ChannelBinding>(key, value); break;
            case "gssencmode" when Named<GssEncryptionMode>(key, value) == GssEncryptionMode.Require:
                throw Wrong("has gssencmode=require, and GSSAPI is not supported. Encrypt with sslmode");

            // Of several hosts the primary is always the one used, text is always UTF-8, and GSSAPI is never tried.
            case "host" or "port" or "target_session_attrs" or "client_encoding" or "gssencmode": break;
            default: return false;
        }

        return true;
    }

    /// <summary>What looks like a parameter can be the tail of a password that was not quoted or encoded.</summary>
    private static string NameOf(string key, string text)
    {
        var mayBePassword = text.Contains("password", StringComparison.Ordinal)
            || (text.Split('?', 2) is [_, var query] && query.Contains('@'));
        return KnownParameter().IsMatch(key) || !mayBePassword
            ? $"the parameter '{ForeignText.Printable(key)}'"
            : "a parameter that is not named here, because it may be part of the password";
    }

    private static T Named<T>(string key, string value)
        where T : struct, Enum =>
        value.All(c => char.IsAsciiLetter(c) || c == '-')
            && Enum.TryParse<T>(value.Replace("-", ""), ignoreCase: true, out var named)
            ? named
            : throw Wrong($"has a value for {key} that libpq does not know");

    private static int Number(string key, string value, int min, int max) =>
        int.TryParse(value, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max
            ? number
            : throw Wrong($"needs a number from {min} to {max} for {key}");

    private static string Decode(string text) =>
        BadPercent().IsMatch(text)
            ? throw Wrong("has a % that starts no valid escape. Write it as %25")
            : Uri.UnescapeDataString(text);

    private static SettingsException Wrong(string what) => new($"{Variable} {what}.");

    [GeneratedRegex(@"\A\w+://(?:(?<user>[^:@/]*)(?::(?<password>[^@/]*))?@)?(?<servers>[^/?@]*)"
        + @"(?:/(?<dbname>[^?@]*))?(?:\?(?<query>.*))?\z")]
    private static partial Regex UrlSyntax();

    [GeneratedRegex(@"\A(?:\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(?::(?<port>[0-9]*))?\z")]
    private static partial Regex ServerSyntax();

    [GeneratedRegex(@"\A(?>\s*(?<key>\w+)\s*=\s*(?:'(?<value>(?:\\.|[^\\'])*)'|(?!')(?<value>(?:\\.|[^\\\s])*)))+\s*\z")]
    private static partial Regex KeywordSyntax();

    // The rest of libpq's parameters, and those of the Go driver.
    [GeneratedRegex(@"\A(?:hostaddr|service|replication|requiressl|requirepeer|require_auth|krbsrvname|load_balance_hosts"
        + @"|fallback_application_name|tcp_user_timeout|keepalives_count|default_query_exec_mode"
        + @"|(?:ssl|gss|pool_|statement_)[a-z_]+)\z")]
    private static partial Regex KnownParameter();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    [GeneratedRegex("%(?![0-9a-fA-F]{2})|%00")]
    private static partial Regex BadPercent();
}
