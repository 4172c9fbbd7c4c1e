using System.Net;

namespace Crossplane.Fn.Provider.Controller.Context;

internal sealed record ControllerOptions
{
    public static readonly TimeSpan LongestInterval = TimeSpan.FromHours(720);

    public required TimeSpan Poll { get; init; }

    public required TimeSpan Sync { get; init; }

    public required int Workers { get; init; }

    public required bool ElectsLeader { get; init; }

    public required IPEndPoint MetricsAddress { get; init; }

    /// <summary>Where the Lease and the cluster's generated name are kept.</summary>
    public required string Namespace { get; init; }

    public required LogLevel LogLevel { get; init; }
}
