using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.External;

/// <summary>Uses the database of another claim: its status gives the endpoint, and names a Secret with the password.</summary>
internal static class Sibling
{
    public static Provided Provide(Draft draft, ClaimReference reference, PostgresSettings settings)
    {
        var sibling = draft.Claim with { Kind = reference.Kind, Name = reference.Name };
        if (sibling == draft.Claim)
        {
            draft.Refuse("spec.external.claimRef.name", "is this claim itself; name the claim that has the database");
            return Provided.Nothing;
        }

        // Labels only narrow the search. Anybody can set them, and Crossplane 1.x searches every namespace.
        var composite = draft.Response.Require("sibling", SelectorOf(sibling))?.FirstOrDefault(
            found => Claim.Of(found) == sibling);
        var status = draft.Read(composite?.Status ?? default, "spec.external.claimRef", PostgresJson.Default.PostgresStatus);
        var health = HealthOf(composite, status, $"{sibling.Kind} {sibling.Name}");
        draft.Report(health);
        if (status is not { Host: not null, Port: { } port, Database: not null, Username: not null, PasswordSecret: { } secret })
        {
            KeepReaders(draft, settings);
            draft.Report(Health.Waiting($"{sibling.Kind} {sibling.Name} has no endpoint yet"));
            return Provided.Nothing;
        }

        var reader = ReaderOf(secret, settings);
        var key = reader.KeyAfter(ExternalBackend.KeyPrefix);
        var password = reader.AddTo(draft, key)?.ConnectionDetail("password");
        return new Provided(
            new Endpoint(status.Host, port, status.Database, status.Username, status.SslMode),
            health.IsReady ? password : null,
            new PostgresStatus { PasswordSecret = Names.OfResource(draft.Claim, key), Version = status.Version });
    }

    private static SecretReader ReaderOf(string secret, PostgresSettings settings) =>
        new(settings.ProviderConfig, secret, ("password", "password"));

    private static ResourceSelector SelectorOf(Claim sibling) => sibling.IsNamespacedComposite
        ? ResourceSelector.ByName(Api.Version, sibling.Kind, sibling.Name, sibling.Namespace)
        : ResourceSelector.ByLabels(Api.Version, $"X{sibling.Kind}", new Dictionary<string, string>
        {
            ["crossplane.io/claim-name"] = sibling.Name,
            ["crossplane.io/claim-namespace"] = sibling.Namespace ?? "",
        });

    private static Health HealthOf(Resource? composite, PostgresStatus? status, string what) => composite switch
    {
        null => Health.Waiting($"There is no {what} in this namespace"),
        _ when status is { Host: not null, PasswordSecret: null } =>
            Health.NeedsAttention($"{what} only passes on a URL; give its external.secretName here instead"),
        _ when composite.FindCondition("DatabaseReady") is { Status: ConditionStatus.True } => Health.Ready,
        _ => Health.Waiting($"{what} is not ready; its condition DatabaseReady says why"),
    };

    // The sibling may be missing for a moment only.
    private static void KeepReaders(Draft draft, PostgresSettings settings)
    {
        foreach (var (key, observed) in draft.Request.Observed.OrderBy(observed => observed.Key, StringComparer.Ordinal))
        {
            var secret = observed.Spec["connectionDetails"].Items() is [var detail] ? detail["name"].AsText() : null;
            if (secret is not null
                && ReaderOf(secret, settings) is var reader
                && reader.KeyAfter(ExternalBackend.KeyPrefix) == key)
            {
                reader.AddTo(draft, key);
            }
        }
    }
}
