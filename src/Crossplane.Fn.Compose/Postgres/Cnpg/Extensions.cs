using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The Database object, through which the operator creates a claim's extensions.</summary>
internal static class Extensions
{
    private const string ExtensionsApplied = "has(object.status) && has(object.status.applied) && object.status.applied == true"
        + " && has(object.status.observedGeneration) && object.status.observedGeneration == object.metadata.generation";

    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(2);

    public static void Add(Draft draft, ClusterPlan plan)
    {
        var primary = plan.Switchover.Primary;
        var database = plan.Server.Database;
        var extensions = plan.Extensions.Select(name => new NameReference(name)).ToList();
        var spec = new DatabaseSpec(new NameReference(plan.Name), database, database, extensions);
        var manifest = new Manifest(ClusterManifest.ApiVersion, "Database", primary.Site.Metadata(draft, plan.Name, "extensions"))
            .WithSpec(spec, CnpgJson.Default.DatabaseSpec);
        var wrapper = Companions.Wrap(primary, manifest) with
        {
            Readiness = ObjectReadiness.When(ExtensionsApplied),
            IsWatched = true,
        };
        var key = primary.Key("extensions");
        wrapper.AddTo(draft, key, HealthOf(draft, plan, draft.Observed(key)));
    }

    // A Database has no conditions; its errors are in plain status fields.
    private static Health HealthOf(Draft draft, ClusterPlan plan, Resource? observed)
    {
        var status = KubernetesObject.Live(observed)?.Status ?? default;
        var failure = status["extensions"].Items().Append(status)
            .FirstOrDefault(part => part["applied"].AsBoolean() == false && part["message"].Exists);
        if (failure.Exists)
        {
            var (name, error) = (failure["name"].AsText(), failure["message"].AsText() ?? "");
            var state = IsTransient(draft, plan, name, error) ? HealthState.Waiting : HealthState.NeedsAttention;
            var what = name is null ? "the extensions" : $"extension {name}";
            return new Health(state, ForeignMessage.Relay($"Cannot create {what}: {error}"));
        }

        var health = Health.OfManaged(observed, "The list of extensions");
        var asked = KubernetesObject.Asked(observed)?.Spec["extensions"].Items().Select(extension => extension["name"].AsText());
        return health.IsReady && plan.Extensions.Except(asked ?? []).Any()
            ? Health.Waiting("New extensions are being created")
            : health;
    }

    // The operator tries an extension before the restart that loads its library, and also while the server is down.
    private static bool IsTransient(Draft draft, ClusterPlan plan, string? name, string error)
    {
        bool Says(string words) => error.Contains(words, StringComparison.Ordinal);
        var primary = plan.Switchover.Primary;
        if (Says("shared_preload_libraries"))
        {
            return name is "pgaudit" or "pg_stat_statements" || plan.Distribution.Preload.Contains(name);
        }

        var isMissing = Says("is not available") || Says("extension control file") || Says("is not installed");
        var hasLasted = primary.IsHealthy && draft.HasPassed(Grace, primary.ReadySince);
        return !isMissing && !hasLasted;
    }
}
