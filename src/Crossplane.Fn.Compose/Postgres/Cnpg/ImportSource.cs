using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The server and the database that a new database is copied from.</summary>
internal sealed record ImportSource(ExternalCluster Server, string Database)
{
    /// <summary>
    /// Null until the Secret has been read. The Cluster takes the password from that Secret's own key, because anything that
    /// the function wrote into the Cluster could be read there.
    /// </summary>
    public static ImportSource? Read(Draft draft, ImportOptions options, Site site)
    {
        var (secret, urlKey) = (options.SecretName, options.UrlKey.OrNull() ?? "url");
        var reader = new SecretReader(site.ProviderConfig, secret, ("url", urlKey), ("password", "password"));
        if (reader.AddTo(draft, reader.KeyAfter("import")) is not { } read)
        {
            return null;
        }

        if (ConnectionUrl.Parse(read.ConnectionDetail("url")!) is not var (source, password))
        {
            draft.Report(Health.NeedsAttention($"The key {urlKey} of Secret {secret} must hold {ConnectionUrl.Rule}"));
            return null;
        }

        if (password != read.ConnectionDetail("password"))
        {
            draft.Report(Health.NeedsAttention($"The key password of Secret {secret} must hold the password of its {urlKey}"));
            return null;
        }

        // CloudNativePG puts the name into a connection string as it is.
        if (source.Database.Any(c => char.IsWhiteSpace(c) || c is '\'' or '"' or '\\' or '/' or '='))
        {
            draft.Report(Health.NeedsAttention(
                $"The database in Secret {secret} has a space, quote, slash or = in its name; rename it for the import"));
            return null;
        }

        var parameters = new Dictionary<string, string>
        {
            ["host"] = source.Host,
            ["port"] = $"{source.Port}",
            ["user"] = source.Username,
            ["dbname"] = source.Database,
            ["sslmode"] = source.SslMode ?? "prefer",
        };
        var server = new ExternalCluster(Origin.SourceName, null, parameters, new KeyReference(secret, "password"));
        return new ImportSource(server, source.Database);
    }
}
