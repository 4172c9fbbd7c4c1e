using System.Globalization;

namespace Crossplane.Fn.Compose.Core;

/// <summary>The times that Kubernetes keeps on an object.</summary>
internal static class Times
{
    public static DateTimeOffset? Parse(string? text) =>
        DateTimeOffset.TryParse(text?.ToUpperInvariant(), CultureInfo.InvariantCulture, out var time) ? time : null;

    public static DateTimeOffset? AsTime(this ValueView value) => Parse(value.AsText());

    public static DateTimeOffset? CreatedAt(this Resource resource) => resource.Metadata["creationTimestamp"].AsTime();

    /// <summary>When a condition last changed its status.</summary>
    public static DateTimeOffset? Since(this Resource resource, string type) =>
        resource.LastCondition(type)["lastTransitionTime"].AsTime();

    public static string ToRfc3339(this DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
