using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Kubernetes;

/// <summary>Writes the events that <c>kubectl describe</c> shows, and logs each. One that cannot be written is dropped.</summary>
public sealed partial class EventRecorder(ApiClient api, TimeProvider time, ILogger log)
{
    private const int LongestNamePrefix = 200;

    public Task NormalAsync<T>(ResourceKind<T> kind, T subject, string reason, string message, CancellationToken cancel)
        where T : IKubeObject => RecordAsync(kind, subject.Metadata, LogLevel.Information, reason, message, cancel);

    public Task WarningAsync<T>(ResourceKind<T> kind, T subject, string reason, string message, CancellationToken cancel)
        where T : IKubeObject => RecordAsync(kind, subject.Metadata, LogLevel.Warning, reason, message, cancel);

    private async Task RecordAsync<T>(
        ResourceKind<T> kind, ObjectMeta subject, LogLevel level, string reason, string message, CancellationToken cancel)
        where T : IKubeObject
    {
        LogEvent(level, kind.Kind, subject.Key, reason, message);
        var prefix = subject.Name[..Math.Min(subject.Name.Length, LongestNamePrefix)].TrimEnd('.', '-');
        var now = time.GetUtcNow();
        var item = new Event(
            new ObjectMeta($"{prefix}.{Random.Shared.NextInt64():x16}", subject.Namespace ?? "default"),
            new ObjectReference(kind.ApiVersion, kind.Kind, subject.Namespace, subject.Name, subject.Uid),
            level == LogLevel.Warning ? "Warning" : "Normal",
            reason,
            message,
            new EventSource($"managed/{kind.ToString().ToLowerInvariant()}"),
            now,
            now,
            Count: 1);
        try
        {
            await api.CreateAsync(Event.Kind, item, cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            LogDropped(subject.Key, error.Message);
        }
    }

    [LoggerMessage("{Kind} {Name}: {Reason}: {Detail}")]
    private partial void LogEvent(LogLevel level, string kind, ObjectKey name, string reason, string detail);

    [LoggerMessage(LogLevel.Debug, "Cannot record an event for {Name}: {Cause}")]
    private partial void LogDropped(ObjectKey name, string cause);
}
