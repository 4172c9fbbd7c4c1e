using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Cnpg;
using Crossplane.Fn.Compose.Postgres.Cozystack;
using Crossplane.Fn.Compose.Postgres.External;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Rules;
using Crossplane.Fn.Compose.Postgres.Shared;

namespace Crossplane.Fn.Compose.Postgres;

/// <summary>Checks a database claim, hands it to its backend, and publishes what comes back.</summary>
internal static class PostgresComposer
{
    private static readonly IPostgresBackend[] Backends =
        [new CnpgBackend(), new SharedBackend(), new CozystackBackend(), new ExternalBackend()];

    private static readonly HashSet<string> StatusFields =
        [.. PostgresJson.Default.PostgresStatus.Properties.Select(property => property.Name)];

    /// <summary>Without <paramref name="settings"/>, which could not be read, the claim is only checked.</summary>
    public static void Compose(Draft draft, PostgresSettings? settings)
    {
        draft.ConditionType = "DatabaseReady";
        var spec = draft.Read(draft.Request.Composite.Spec, "spec", PostgresJson.Default.PostgresSpec) ?? new PostgresSpec();
        if (settings is not null)
        {
            SettingsRules.Check(draft, settings);
        }

        SpecRules.Check(draft, spec, settings);
        if (ChooseBackend(draft, spec) is not { } backend || settings is null || draft.IsRefused)
        {
            return;
        }

        var provided = backend.Compose(draft, spec, settings);
        UnreachableClusters.OrphanObjects(draft, settings.ProviderConfig, provided.DeclaredLost);
        PublishSecret(draft, spec, provided);
        PublishStatus(draft, provided);
    }

    private static void PublishSecret(Draft draft, PostgresSpec spec, Provided provided)
    {
        var name = spec.ConnectionSecretOf(draft.Claim);
        var details = provided.Password is { } password ? provided.Endpoint?.Details(password) : null;
        if (details is not null)
        {
            AddOptionalKeys(details, provided, ConnectionSecret.Published(draft, name));
        }

        var extra = spec.ConnectionSecretMetadata;
        ConnectionSecret.Publish(draft, name, details, new Metadata(Labels: extra?.Labels, Annotations: extra?.Annotations));
    }

    private static void AddOptionalKeys(
        Dictionary<string, string> details, Provided provided, Dictionary<string, string> published)
    {
        // An application that reads from the replicas goes on working when the last of them has gone.
        if (published.ContainsKey(Endpoint.ReadOnlyKey))
        {
            details.TryAdd(Endpoint.ReadOnlyKey, details["url"]);
        }

        // While its reader has nothing, the certificate stays as it was published.
        var hasReader = provided.Status.CertificateSecret is not null;
        var lastRead = hasReader ? published.GetValueOrDefault(CertificateAuthority.Key) : null;
        if ((provided.CaCertificate ?? lastRead) is { } pem)
        {
            details[CertificateAuthority.Key] = pem;
        }
    }

    private static void PublishStatus(Draft draft, Provided provided)
    {
        var endpoint = provided.Endpoint;
        var status = provided.Status with
        {
            Host = endpoint?.Host,
            ReadOnlyHost = endpoint?.ReadOnlyHost,
            Port = endpoint?.Port,
            Database = endpoint?.Database,
            Username = endpoint?.Username,
            SslMode = endpoint?.SslMode,
        };
        var fields = Emptied(draft.Request.Composite.Status).Merge(ValueView.From(status, PostgresJson.Default.PostgresStatus));
        if (fields.Fields().Count > 0)
        {
            draft.Response.MergeStatus(fields);
        }
    }

    // Crossplane never takes a field out of a claim's status, so one that no longer applies has to be emptied.
    private static ValueView Emptied(ValueView before)
    {
        var emptied = new JsonObject();
        foreach (var (name, value) in before.Fields().Where(field => StatusFields.Contains(field.Key)))
        {
            if (value.Kind is ValueKind.Text or ValueKind.List)
            {
                emptied[name] = value.Kind == ValueKind.Text ? "" : new JsonArray();
            }
        }

        return ValueView.From(emptied);
    }

    private static IPostgresBackend? ChooseBackend(Draft draft, PostgresSpec spec)
    {
        if (Array.Find(Backends, candidate => candidate.Name == spec.Backend) is not { } backend)
        {
            draft.Refuse("spec.backend", $"must be one of {string.Join(", ", Backends.Select(known => known.Name))}");
            return null;
        }

        if (Array.Find(Backends, other => other != backend && draft.Request.Observed.Keys.Any(other.Owns)) is { } current)
        {
            draft.RefuseChange(
                "spec.backend",
                $"is {current.Name}, and the data cannot move; create a new claim and copy it over");
        }

        foreach (var option in spec.OptionsInUse().Except(backend.Options))
        {
            var others = string.Join(" or ", Backends.Where(other => other.Options.Contains(option)).Select(other => other.Name));
            draft.Refuse($"spec.{option}", $"backend {backend.Name} cannot honour this; remove it, or use backend {others}");
        }

        return backend;
    }
}
