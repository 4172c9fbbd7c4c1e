using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.External;

/// <summary>Uses the database of another claim: its status gives the endpoint, and names a Secret with the password.</summary>
internal static class Sibling
{
    private const string CertificatePrefix = "certificate";

    public static Provided Provide(Draft draft, ClaimReference reference, PostgresSettings settings)
    {
        var sibling = draft.Claim with { Kind = reference.Kind, Name = reference.Name };
        if (sibling == draft.Claim)
        {
            draft.Refuse("spec.external.claimRef.name", "is this claim itself; name the claim that has the database");
            return Provided.Nothing;
        }

        var composite = Neighbours.Find(draft, "sibling", sibling);
        var status = draft.Read(composite?.Status ?? default, "spec.external.claimRef", PostgresJson.Default.PostgresStatus);
        var health = HealthOf(composite, status, $"{sibling.Kind} {sibling.Name}");
        draft.Report(health);
        if (status is not { Host.Length: > 0, Port: { } port, Database: not null, Username: not null }
            || status.PasswordSecret.OrNull() is not { } secret)
        {
            KeepReaders(draft, settings);
            draft.Report(Health.Waiting($"{sibling.Kind} {sibling.Name} has no endpoint yet"));
            return Provided.Nothing;
        }

        var reader = ReaderOf(secret, settings);
        var key = reader.KeyAfter(ExternalBackend.KeyPrefix);
        var password = reader.AddTo(draft, key)?.ConnectionDetail("password");
        var endpoint = new Endpoint(status.Host, port, status.Database, status.Username, status.SslMode.OrNull())
        {
            ReadOnlyHost = status.ReadOnlyHost.OrNull(),
        };
        var provided = new Provided(
            endpoint,
            health.IsReady ? password : null,
            new PostgresStatus { PasswordSecret = Names.OfResource(draft.Claim, key), Version = status.Version });
        if (status.CertificateSecret.OrNull() is not { } certificate)
        {
            return provided;
        }

        var authority = CertificateAuthority.ReaderOf(settings.ProviderConfig, certificate);
        return provided.WithAuthority(draft, authority.KeyAfter(CertificatePrefix), authority);
    }

    private static SecretReader ReaderOf(string secret, PostgresSettings settings) =>
        new(settings.ProviderConfig, secret, ("password", "password"));

    private static Health HealthOf(Resource? composite, PostgresStatus? status, string what) => composite switch
    {
        null => Health.Waiting($"There is no {what} in this namespace"),
        _ when status is { Host.Length: > 0, PasswordSecret: null or "" } =>
            Health.NeedsAttention($"{what} only passes on a URL; give its external.secretName here instead"),
        _ when composite.FindCondition("DatabaseReady") is { Status: ConditionStatus.True } => Health.Ready,
        _ => Health.Waiting($"{what} is not ready; its condition DatabaseReady says why"),
    };

    // The sibling may be missing for a moment only.
    private static void KeepReaders(Draft draft, PostgresSettings settings)
    {
        foreach (var (key, observed) in draft.Request.Observed.OrderBy(observed => observed.Key, StringComparer.Ordinal))
        {
            var secret = observed.Spec["connectionDetails"].Items() is [var detail] ? detail["name"].AsText() ?? "" : "";
            var password = ReaderOf(secret, settings);
            var authority = CertificateAuthority.ReaderOf(settings.ProviderConfig, secret);
            if (password.KeyAfter(ExternalBackend.KeyPrefix) == key)
            {
                password.AddTo(draft, key);
            }
            else if (authority.KeyAfter(CertificatePrefix) == key)
            {
                authority.AddTo(draft, key);
            }
        }
    }
}
