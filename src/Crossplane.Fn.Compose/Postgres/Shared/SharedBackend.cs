using System.Globalization;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Shared;

/// <summary>A role and a database on the platform's server, through provider-sql.</summary>
internal sealed class SharedBackend : IPostgresBackend
{
    private const string RoleKey = "shared-role";
    private const string DatabaseKey = "shared-database";
    private const string GrantKey = "shared-grant-all";

    // The server's administrator creates them, so by default only those that cannot reach beyond their database.
    private static readonly string[] HarmlessExtensions =
        ["btree_gin", "btree_gist", "citext", "hstore", "ltree", "pg_trgm", "pgcrypto", "unaccent", "uuid-ossp", "vector"];

    private static readonly TimeSpan TimeToPublish = TimeSpan.FromSeconds(10);

    public string Name => "shared";

    public IReadOnlyList<string> Options { get; } = ["database", "locale", "extensions", "passwordSecretRef", "deletionPolicy"];

    public bool Owns(string key) => key is RoleKey or DatabaseKey;

    public Provided Compose(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        var server = settings.Shared ?? new SharedSettings();
        var existing = draft.Observed(DatabaseKey) ?? draft.Observed(RoleKey);
        var name = SettleName(draft, spec, server, existing);
        if (Managed.ProviderConfigOf(existing) is { } current && current != server.ProviderConfig)
        {
            draft.RefuseChange(
                SettingsField.Of("shared.providerConfig"),
                $"the database is on the server of {current}; put that back");
        }

        var passwordSecret = spec.PasswordSecret is { } secret
            ? new KeyReference(secret, "password", draft.Claim.IsNamespacedComposite ? null : draft.Claim.Namespace)
            : null;
        var rotation = passwordSecret is null ? RotationOfLostPassword(draft) : null;
        var login = new RoleParameters(new RolePrivileges(), server.ConnectionLimit, passwordSecret, rotation);
        var role = Sql("Role", server, login, SqlJson.Default.RoleParameters);
        var database = Sql("Database", server, DatabaseOf(draft, spec, server, name), SqlJson.Default.DatabaseParameters);
        ExplainLackOfRights(draft, server);
        Add(draft, RoleKey, HoldingData(role, name, spec) with { WritesSecret = true });
        Add(draft, DatabaseKey, HoldingData(database, name, spec));

        // Grants and extensions go with their database, and must stay with one that is retained.
        var grant = new GrantParameters(name, name, ["ALL"], RevokePublicOnDb: true);
        Add(draft, GrantKey, Sql("Grant", server, grant, SqlJson.Default.GrantParameters) with { IsRetained = true });
        AddMembership(draft, server, name);
        AddExtensions(draft, spec, server, name);
        return Provide(draft, server, name);
    }

    private static Managed Sql<T>(string kind, SharedSettings server, T parameters, JsonTypeInfo<T> type) => new(
        new ManagedKind(kind, "postgresql.sql.crossplane.io/v1alpha1", "postgresql.sql.m.crossplane.io/v1alpha1"),
        "database",
        server.ProviderConfig,
        ValueView.From(parameters, type));

    private static Managed HoldingData(Managed resource, string name, PostgresSpec spec) =>
        resource with { ExternalName = name, Holds = HoldsAnnotation.Data, IsRetained = spec.RetainsData };

    private static void Add(Draft draft, string key, Managed resource) =>
        resource.AddTo(draft, key, Health.OfManaged(draft.Observed(key), $"The {resource.Kind.Kind} on the shared server"));

    // provider-sql publishes a password only when it sets one, and by itself never sets a second. On a role that is taken
    // back it loses the first: adding its finalizer wipes the status that the rest of that update needs.
    private static string? RotationOfLostPassword(Draft draft)
    {
        var role = draft.Observed(RoleKey);
        if (role?.Status["atProvider"]["lastPasswordChange"].AsTime() is not { } changed
            || role.ConnectionDetail("password") is not null)
        {
            return null;
        }

        draft.Response.Ttl = TimeToPublish;
        return draft.HasPassed(TimeToPublish, changed) ? changed.AddSeconds(1).ToRfc3339() : null;
    }

    // The locale is asked for only until the database exists: one that is taken back may have another, and cannot change it.
    private static DatabaseParameters DatabaseOf(Draft draft, PostgresSpec spec, SharedSettings server, string name)
    {
        var asked = spec.Locale.OrNull();
        if (draft.Observed(DatabaseKey) is { } existing && existing.LastCondition("Ready")["status"].AsText() == "True")
        {
            if (asked is not null && existing.Spec["forProvider"]["lcCType"].AsText() is { } current && current != asked)
            {
                draft.HoldBack("spec.locale", $"stays {current}, since a database keeps the locale that it was created with");
            }

            return new DatabaseParameters(name);
        }

        return (asked ?? server.Locale.OrNull()) is { } locale
            ? new DatabaseParameters(name, "template0", "UTF8", locale, locale)
            : new DatabaseParameters(name);
    }

    // Only a superuser can give a database to a role that it is not a member of.
    private static void AddMembership(Draft draft, SharedSettings server, string name)
    {
        if (server.Administrator.OrNull() is { } administrator)
        {
            var grant = Sql("Grant", server, new MembershipParameters(administrator, name), SqlJson.Default.MembershipParameters);
            Add(draft, "shared-grant-membership", grant with { IsRetained = true });
        }
    }

    private static void ExplainLackOfRights(Draft draft, SharedSettings server)
    {
        var error = Managed.ErrorOf(draft.Observed(DatabaseKey)) ?? "";
        string[] refusals = ["must be member of role", "must be able to SET ROLE"];
        if (server.Administrator.OrNull() is null && refusals.Any(words => error.Contains(words, StringComparison.Ordinal)))
        {
            draft.Report(new Health(HealthState.ProviderError, "The shared server's administrator is not a superuser; "
                + "the platform's Settings need its name under postgres.shared.administrator"));
        }
    }

    // provider-sql takes over a role that exists and resets its password, so the hash is too long for a tenant to match.
    private static string SettleName(Draft draft, PostgresSpec spec, SharedSettings server, Resource? existing)
    {
        var stem = Names.Stem(spec.Database ?? "app", 30).Replace('-', '_') + "_";
        var name = stem + Names.Hash($"{server.ClusterName}/{draft.Claim.Identity}", 32);
        if (existing?.Annotation(Managed.ExternalNameAnnotation) is not { } current)
        {
            return name;
        }

        var hasSameStem = current.Length == name.Length && current.StartsWith(stem, StringComparison.Ordinal);
        if (spec.Database is not null && !hasSameStem)
        {
            ServerPlan.HoldBackRename(draft, current);
        }

        return current;
    }

    private static void AddExtensions(Draft draft, PostgresSpec spec, SharedSettings server, string database)
    {
        const string List = "shared.extensions";
        var allowed = server.Extensions ?? HarmlessExtensions;
        foreach (var name in spec.ExtensionNames)
        {
            if (!allowed.Contains(name))
            {
                var lack = $"the shared server does not offer {name}; use backend cnpg, "
                    + $"or choose from [{string.Join(", ", allowed)}]{SettingsField.See(List)}";
                var (field, message) = OfferedNames.FaultOfExtension(name, allowed, List) ?? ("spec.extensions", lack);
                draft.Refuse(field, message);
            }

            var extension =
                Sql("Extension", server, new ExtensionParameters(name, database), SqlJson.Default.ExtensionParameters);
            Add(draft, $"shared-extension-{name}", extension with { IsRetained = true });
        }
    }

    private static Provided Provide(Draft draft, SharedSettings server, string name)
    {
        var role = draft.Observed(RoleKey);
        var password = role?.ConnectionDetail("password");
        var host = server.Host ?? role?.ConnectionDetail("endpoint");
        var port = int.TryParse(role?.ConnectionDetail("port"), CultureInfo.InvariantCulture, out var number)
            ? number
            : Endpoint.DefaultPort;
        if (password is null || host is null)
        {
            draft.Report(Health.Waiting("provider-sql has not published the role's password yet"));
        }

        return new Provided(
            host is null ? null : new Endpoint(host, server.Port ?? port, name, name, server.SslMode),
            password,
            new PostgresStatus { PasswordSecret = Names.OfResource(draft.Claim, RoleKey) })
        {
            CaCertificate = server.CaCertificate.OrNull(),
        };
    }
}
