using System.Diagnostics.Metrics;
using Crossplane.Fn.Kubernetes;

namespace Crossplane.Fn.Provider.Controller.Context;

/// <summary>What both API groups share.</summary>
internal sealed record ControllerContext(
    ApiClient Api, ControllerOptions Options, Meter Meter, TimeProvider Time, ILoggerFactory Logs)
{
    public EventRecorder Events { get; } = new(Api, Time, Logs.CreateLogger<EventRecorder>());
}
