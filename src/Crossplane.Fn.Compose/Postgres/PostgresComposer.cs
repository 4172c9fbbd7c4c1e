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

    public static void Compose(Draft draft, PostgresSettings settings)
    {
        draft.ConditionType = "DatabaseReady";
        var spec = draft.Read(draft.Request.Composite.Spec, "spec", PostgresJson.Default.PostgresSpec) ?? new PostgresSpec();
        SettingsRules.Check(draft, settings);
        SpecRules.Check(draft, spec);
        if (ChooseBackend(draft, spec) is not { } backend || draft.IsRefused)
        {
            return;
        }

        var (endpoint, password, status) = backend.Compose(draft, spec, settings);
        var details = password is null ? null : endpoint?.Details(password);
        ConnectionSecret.Publish(draft, spec.ConnectionSecretOf(draft.Claim), details);
        status = status with
        {
            Host = endpoint?.Host,
            Port = endpoint?.Port,
            Database = endpoint?.Database,
            Username = endpoint?.Username,
            SslMode = endpoint?.SslMode,
        };
        if (status != Provided.Nothing.Status)
        {
            draft.Response.MergeStatus(ValueView.From(status, PostgresJson.Default.PostgresStatus));
        }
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
