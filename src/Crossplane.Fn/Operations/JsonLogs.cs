using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Operations;

public static class JsonLogs
{
    /// <summary>One JSON object a line on stdout. The frameworks speak only of warnings, and of starting and stopping.</summary>
    public static ILoggingBuilder AddJsonLines(this ILoggingBuilder logging, LogLevel level) => logging
        .SetMinimumLevel(level)
        .AddFilter("Microsoft", LogLevel.Warning)
        .AddFilter("Grpc", LogLevel.Warning)
        .AddFilter("Microsoft.Hosting.Lifetime", level > LogLevel.Information ? level : LogLevel.Information)
        // While this category is on at any level, every request pays for a scope and an activity.
        .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
        // It would print a failed start with a stack trace; the caller explains it in words.
        .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
        .AddJsonConsole(json =>
        {
            json.UseUtcTimestamp = true;
            json.TimestampFormat = "yyyy-MM-ddTHH:mm:ss.fffZ";
        });
}
