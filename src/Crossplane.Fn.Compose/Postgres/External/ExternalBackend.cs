using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.External;

/// <summary>Creates nothing: it republishes a database that a Secret or another claim in the same namespace describes.</summary>
internal sealed class ExternalBackend : IPostgresBackend
{
    public const string KeyPrefix = "external";

    public string Name => "external";

    public IReadOnlyList<string> Options { get; } = ["external", "database"];

    public bool Owns(string key) => SecretReader.IsKeyAfter(KeyPrefix, key);

    public Provided Compose(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        var source = spec.External ?? new ExternalOptions();
        var (secret, sibling, host) = (source.SecretName.OrNull(), source.ClaimRef?.Name.OrNull(), source.Host.OrNull());
        if ((secret, sibling) is (null, null) or (not null, not null))
        {
            draft.Refuse("spec.external", "backend external needs either secretName or claimRef");
            return Provided.Nothing;
        }

        RefuseUnused(
            draft,
            spec,
            source,
            readsUrl: secret is not null && host is null,
            readsLogin: secret is not null && host is not null);
        if (secret is null)
        {
            return Sibling.Provide(draft, source.ClaimRef!, settings);
        }

        if (draft.Claim.IsNamespacedComposite && secret == spec.ConnectionSecretOf(draft.Claim))
        {
            draft.Refuse("spec.external.secretName", "is also the Secret that this claim writes; give that one another name");
        }

        return host is null
            ? FromUrl(draft, new SecretReader(settings.ProviderConfig, secret, ("url", source.UrlKey.OrNull() ?? "url")))
            : FromLogin(
                draft,
                spec,
                source,
                new SecretReader(settings.ProviderConfig, secret, ("username", "username"), ("password", "password")));
    }

    private static void RefuseUnused(Draft draft, PostgresSpec spec, ExternalOptions source, bool readsUrl, bool readsLogin)
    {
        const string WithHost = "secretName and host";
        (string Field, bool IsUnused, string Needs)[] fields =
        [
            ("spec.external.urlKey", source.UrlKey.OrNull() is not null && !readsUrl, "secretName and no host"),
            ("spec.external.host", source.Host.OrNull() is not null && !readsLogin, "secretName"),
            ("spec.external.port", source.Port is not null && !readsLogin, WithHost),
            ("spec.external.sslMode", source.SslMode is not null && !readsLogin, WithHost),
            ("spec.database", spec.Database is not null && !readsLogin, WithHost),
        ];
        foreach (var (field, _, needs) in fields.Where(field => field.IsUnused))
        {
            draft.Refuse(field, $"backend external honours this only with {needs}; remove it");
        }
    }

    private static Provided FromUrl(Draft draft, SecretReader reader)
    {
        if (reader.AddTo(draft, reader.KeyAfter(KeyPrefix))?.ConnectionDetail("url") is not { } url)
        {
            return Provided.Nothing;
        }

        if (ConnectionUrl.Parse(url) is var (endpoint, password))
        {
            return Provided.Nothing with { Endpoint = endpoint, Password = password };
        }

        draft.Report(
            Health.NeedsAttention($"The key {reader.Keys[0].Key} of Secret {reader.Secret} must hold {ConnectionUrl.Rule}"));
        return Provided.Nothing;
    }

    private static Provided FromLogin(Draft draft, PostgresSpec spec, ExternalOptions source, SecretReader reader)
    {
        if (spec.Database is null)
        {
            draft.Refuse("spec.database", "is needed with external.host; set it to the name of the existing database");
        }

        var key = reader.KeyAfter(KeyPrefix);
        var login = reader.AddTo(draft, key);
        if (login?.ConnectionDetail("username") is not { } user || spec.Database is null)
        {
            return Provided.Nothing;
        }

        return new Provided(
            new Endpoint(source.Host!, source.Port ?? Endpoint.DefaultPort, spec.Database, user, source.SslMode ?? "require"),
            login.ConnectionDetail("password"),
            new PostgresStatus { PasswordSecret = Names.OfResource(draft.Claim, key) });
    }
}
