using System.Diagnostics.Metrics;
using Crossplane.Fn.Provider.Controller.Allocations;
using Crossplane.Fn.Provider.Controller.Kubernetes;

namespace Crossplane.Fn.Provider.Controller;

/// <summary>What both flavours share.</summary>
internal sealed record ControllerContext(
    ApiClient Api, ControllerOptions Options, Meter Meter, TimeProvider Time, ILoggerFactory Logs)
{
    public NameIndex Names { get; } = new();

    public EventRecorder Events { get; } = new(Api, Time, Logs.CreateLogger<EventRecorder>());
}
