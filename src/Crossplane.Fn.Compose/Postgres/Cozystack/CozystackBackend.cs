using System.Globalization;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Cnpg;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;

namespace Crossplane.Fn.Compose.Postgres.Cozystack;

/// <summary>A Postgres of Cozystack's catalogue, in the claim's namespace.</summary>
internal sealed class CozystackBackend : IPostgresBackend
{
    private const string Key = "cozystack";
    private const string CredentialsKey = "credentials";
    private const string Domain = "cozy.local";

    // The object's Ready follows its Helm release only, which says nothing of the pods.
    private const string Usable = "has(object.status) && has(object.status.conditions) && ['Ready', 'WorkloadsReady'].all("
        + "t, object.status.conditions.exists(c, c.type == t && c.status == 'True'))";

    public string Name => "cozystack";

    public IReadOnlyList<string> Options { get; } =
        ["tier", "region", "version", "confirmVersion", "database", "storage", "extensions", "postgresql", "deletionPolicy"];

    public bool Owns(string key) => key == Key;

    public Provided Compose(Draft draft, PostgresSpec spec, PostgresSettings settings)
    {
        var postgres = new GuardedObject(draft.Observed(Key), draft.Observed(Lookup.Key));
        var site = Site.Home(draft, spec, settings with { ClusterDomain = settings.ClusterDomain ?? Domain }, postgres);
        var tier = Tier.Of(spec.Tier, settings);
        var plan = ServerPlan.Settle(draft, spec, settings, Existing(postgres.Actual), _ => null);
        var name = Names.OfServer(draft.Claim);
        var user = OwnerOf(plan.Database);

        var values = SpecOf(spec, tier, plan, user, ParametersOf(draft, spec, tier, plan, postgres.Intended));
        NoteNeeds(draft, tier, postgres);
        var manifest = new Manifest("apps.cozystack.io/v1alpha1", "Postgres", site.Metadata(draft, name, "database"))
            .WithSpec(values, CozystackJson.Default.CozystackSpec);
        var awaitsLookup = Lookup.AddIfNeeded(draft, postgres.Wrapper, manifest, site);
        var wrapper = KubernetesObject.Wrap(manifest, "database", site.ProviderConfig) with
        {
            Access = postgres.Access,
            IsPaused = awaitsLookup,
            IsRetained = spec.RetainsData,
            Holds = HoldsAnnotation.Data,
            Readiness = ObjectReadiness.When(Usable),
        };
        wrapper.AddTo(draft, Key, awaitsLookup ? Health.Waiting("Looking for retained data first") : HealthOf(postgres));

        var reader = new SecretReader(site.ProviderConfig, $"postgres-{name}-credentials", ("password", user));
        var endpoint = new Endpoint(site.HostOf($"postgres-{name}-rw", draft.Claim), Endpoint.DefaultPort, plan.Database, user)
        {
            ReadOnlyHost = tier.Instances > 1 ? site.HostOf($"postgres-{name}-ro", draft.Claim) : null,
        };
        var status = new PostgresStatus
        {
            Cluster = name,
            Version = plan.Version,
            Storage = plan.Size,
            PrimaryRegion = site.Region,
            PasswordSecret = Names.OfResource(draft.Claim, CredentialsKey),
        };
        return new Provided(endpoint, reader.AddTo(draft, CredentialsKey)?.ConnectionDetail("password"), status)
            .WithAuthority(draft, "certificate", CertificateAuthority.ReaderOf(site.ProviderConfig, $"postgres-{name}-ca"));
    }

    private static void NoteNeeds(Draft draft, Tier tier, GuardedObject postgres)
    {
        var isInTenant = draft.Claim.Namespace?.StartsWith("tenant-", StringComparison.Ordinal) == true;
        if (!isInTenant && postgres.Live?.HasTrueCondition("Ready") != true)
        {
            draft.Note("Cozystack runs a Postgres only in the namespace of one of its tenants, such as tenant-root.");
        }

        if (tier.ClusterPatch is { Count: > 0 })
        {
            draft.Note("The tier's clusterPatch does not apply on Cozystack.");
        }
    }

    // The role app exists already, and CloudNativePG would keep setting its password back.
    private static string OwnerOf(string database) => $"{database}_user";

    private static CozystackSpec SpecOf(
        PostgresSpec spec, Tier tier, ServerPlan plan, string user, Dictionary<string, string> parameters) => new(
        tier.Instances,
        $"v{plan.Version}",
        plan.Size,
        plan.StorageClass,
        new ResourceAmounts(tier.Cpu, tier.Memory),
        new ClusterPostgresql(parameters),
        new Quorum(tier.Synchronous == "required" ? 1 : 0, tier.Synchronous == "none" ? 0 : 1),
        new Dictionary<string, CozystackUser> { [user] = new() },
        new Dictionary<string, CozystackDatabase> { [plan.Database] = new(new CozystackRoles([user]), ExtensionsOf(spec)) });

    // Cozystack puts these into SQL as they are.
    private static List<string> ExtensionsOf(PostgresSpec spec) =>
        [.. spec.ExtensionNames.Select(name => name.Contains('-') ? $"\"{name}\"" : name)];

    private static Dictionary<string, string> ParametersOf(
        Draft draft, PostgresSpec spec, Tier tier, ServerPlan plan, Resource? existing)
    {
        var current = existing?.Spec["postgresql"]["parameters"].Fields()
            .ToDictionary(parameter => parameter.Key, parameter => $"{parameter.Value.ToJsonNode()}");

        // Cozystack's API keeps no record of who set a field, so one that is left out stays as it is.
        var server = new TargetServer(plan.Version, tier, current)
        {
            CanOmit = false,
            HasDefaultVersion = spec.Version is null && existing is null,
        };
        var parameters = ServerParameters.Settle(draft, spec, server);
        foreach (var name in parameters.Keys.Where(name => name is "wal_level" or "max_replication_slots"))
        {
            draft.Refuse($"spec.postgresql.parameters.{name}", "belongs to Cozystack; remove it, or use backend cnpg");
        }

        return parameters;
    }

    // Cozystack drops a database whose key under databases changes, so that name is held like the rest.
    private static ExistingServer? Existing(Resource? postgres)
    {
        if (postgres?.Spec is not { Exists: true } spec)
        {
            return null;
        }

        int? version = int.TryParse(spec["version"].AsText()?.TrimStart('v'), CultureInfo.InvariantCulture, out var major)
            ? major
            : null;
        var names = spec["databases"].Fields().Select(entry => entry.Key).ToList();
        var database = names.Find(name => spec["users"][OwnerOf(name)].Exists) ?? names.FirstOrDefault();
        return new ExistingServer(version, version, spec["size"].AsText(), spec["storageClass"].AsText().OrNull(), database);
    }

    private static Health HealthOf(GuardedObject postgres)
    {
        const string What = "The Cozystack Postgres";
        var health = Health.OfManaged(postgres.Wrapper, What);
        if (health.State == HealthState.ProviderError || postgres.Live is not { } live)
        {
            return health;
        }

        string[] needed = ["Ready", "WorkloadsReady"];
        var unmet = needed.FirstOrDefault(type => !live.HasTrueCondition(type));
        return unmet is null
            ? health
            : Health.Waiting(
                $"{What} is not ready: {ForeignMessage.Relay(live.FindCondition(unmet)?.Message ?? $"waiting for {unmet}")}");
    }
}
