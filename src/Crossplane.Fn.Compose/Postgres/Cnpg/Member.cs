using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Compose.Postgres.Backends;
using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>The Cluster in one region, as far as it exists. A claim without standbys has one member, its home.</summary>
internal sealed class Member
{
    public const string HomeKey = "cluster";
    public const string HealthyPhase = "Cluster in healthy state";

    // Phases that do not pass by themselves begin like this.
    private static readonly string[] StuckPhases =

        [
            "Waiting for user action",
            "Not enough disk space",
            "Cluster is unrecoverable",
            "Unable to",
            "Cluster has",
            "Cluster cannot",
            "Invalid",
        ];

    public Member(Draft draft, Site site, GuardedObject cluster, bool isHome)
    {
        Site = site;
        Cluster = cluster;
        IsHome = isHome;
        var at = $"observed.{Key(HomeKey)}";
        Intended = draft.Read(cluster.Intended?.Spec ?? default, $"{at}.spec", CnpgJson.Default.ClusterSpec);
        Live = draft.Read(cluster.Live?.Spec ?? default, $"{at}.spec", CnpgJson.Default.ClusterSpec);
        Status = draft.Read(cluster.Live?.Status ?? default, $"{at}.status", CnpgJson.Default.ClusterStatus)
            ?? new ClusterStatus();
    }

    public Site Site { get; }

    public GuardedObject Cluster { get; }

    public bool IsHome { get; }

    public ClusterSpec? Intended { get; }

    public ClusterSpec? Live { get; }

    public ClusterSpec? Actual => Live ?? Intended;

    public ClusterStatus Status { get; }

    /// <summary>Its name among the <c>externalClusters</c> of every member.</summary>
    public string PeerName => $"region-{Site.Region}";

    public int? DataVersion => Status.PgDataImageInfo?.MajorVersion ?? PostgresImage.MajorOf(Actual?.ImageName);

    /// <summary>Whether the operator has loaded the backup plugin for it.</summary>
    public bool HasArchiver => Status.PluginStatus?.Any(plugin => plugin.Name == Archives.PluginName) == true;

    public static string StandbyKey(string key, string? region) => $"{key}-{region}";

    public string Key(string key) => IsHome ? key : StandbyKey(key, Site.Region);

    public string Describe(string what) => IsHome ? what : $"{what} in {Site.Region}";

    public ExistingServer? Existing() => Actual is null ? null : new ExistingServer(
        PostgresImage.MajorOf(Intended?.ImageName),
        DataVersion,
        Actual.Storage?.Size,
        Actual.Storage?.StorageClass.OrNull(),
        Actual.Bootstrap?.Initdb?.Database ?? Actual.Bootstrap?.Recovery?.Database);

    // The Cluster's own Ready condition has no message worth reading; its phase has.
    public Health Health()
    {
        var what = Describe("The PostgreSQL cluster");
        var health = Core.Health.OfManaged(Cluster.Wrapper, what);
        if (health.State == HealthState.ProviderError || Status.Phase is null or HealthyPhase)
        {
            return health;
        }

        var isStuck = StuckPhases.Any(start => Status.Phase.StartsWith(start, StringComparison.Ordinal));
        var reason = Status.PhaseReason.OrNull() is { } text ? $" ({Core.Health.Relay(text)})" : "";
        return new Health(isStuck ? HealthState.NeedsAttention : HealthState.Waiting, $"{what}: {Status.Phase}{reason}");
    }
}
