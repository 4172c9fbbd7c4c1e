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

    /// <summary>Whether it archives. The status alone does not tell, since a restore loads the plugin too.</summary>
    public bool HasArchiver => HasBarman(Live?.Plugins) && HasBarman(Status.PluginStatus);

    public bool IsHealthy => Status.Phase == HealthyPhase;

    /// <summary>Whether its first instance has come up, so that what it started from is no longer needed.</summary>
    public bool HasStarted => Status.CurrentPrimary.OrNull() is not null;

    /// <summary>A standby is healthy too, and so is a Cluster for a moment after it has been told to take over.</summary>
    public bool TakesWrites =>
        Live is { IsStandby: false }
        && Status.ReadyInstances > 0
        && (Status.InstancesReportedState is not { } states
            || states.GetValueOrDefault(Status.CurrentPrimary ?? "")?.IsPrimary == true);

    /// <summary>When it last became healthy, or stopped being so.</summary>
    public DateTimeOffset? ReadySince => Cluster.Live?.Since("Ready");

    /// <summary>One of <see cref="ClusterAnnotations"/>.</summary>
    public string? Remembered(string annotation) => Cluster.Intended?.Annotation(annotation);

    public static string StandbyKey(string key, string? region) => $"{key}-{region}";

    public string Key(string key) => IsHome ? key : StandbyKey(key, Site.Region);

    public string Describe(string what) => IsHome ? what : $"{what} in {Site.Region}";

    public ExistingServer? Existing() => Actual is null ? null : new ExistingServer(
        PostgresImage.MajorOf(Intended?.ImageName),
        DataVersion,
        Actual.Storage?.Size,
        Actual.Storage?.StorageClass.OrNull(),
        Actual.Bootstrap?.Initdb?.Database ?? Actual.Bootstrap?.Recovery?.Database);

    private static bool HasBarman(IReadOnlyList<Plugin>? plugins) =>
        plugins?.Any(plugin => plugin.Name == Archives.PluginName) == true;
}
