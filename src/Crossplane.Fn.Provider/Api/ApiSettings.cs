using System.Net;
using Crossplane.Fn.Allocator.Settings;

namespace Crossplane.Fn.Provider.Api;

internal sealed class ApiSettings
{
    public ApiSettings(Variables variables)
    {
        Token = variables.Optional("PDM_API_TOKEN") is null ? null : variables.Key("PDM_API_TOKEN", "the callers' bearer token");
        Port = variables.Number("PORT", 8080, 1, 65535);
        ForceReleaseGrace = TimeSpan.FromHours(variables.Number("POOL_FORCE_RELEASE_GRACE_HOURS", 720, 1, 876_000));
        LogLevel = variables.Choice("PDM_LOG_LEVEL", "info", "debug", "warn", "warning", "error") switch
        {
            "debug" => LogLevel.Debug,
            "info" => LogLevel.Information,
            "error" => LogLevel.Error,
            _ => LogLevel.Warning,
        };

        var allowAnonymous = variables.Choice("PDM_ALLOW_ANONYMOUS", "false", "true") == "true";
        IsLocalOnly = Token is null && !allowAnonymous;
        Address = variables.Optional("PDM_BIND_ADDRESS") switch
        {
            null => IsLocalOnly ? IPAddress.Loopback : null,
            "localhost" => IPAddress.Loopback,
            var text =>
                IPAddress.TryParse(text, out var address) ? address : throw variables.Wrong("PDM_BIND_ADDRESS", "an IP address"),
        };
        if (IsLocalOnly && !IPAddress.IsLoopback(Address!))
        {
            throw new SettingsException(
                $"Serving on {Address} would let anyone release any name. Set PDM_API_TOKEN, or PDM_ALLOW_ANONYMOUS=true.");
        }
    }

    /// <summary>Once set it is required, whatever PDM_ALLOW_ANONYMOUS says.</summary>
    public string? Token { get; }

    /// <summary>Nothing says who may call, so only this machine can.</summary>
    public bool IsLocalOnly { get; }

    /// <summary>Null for all interfaces.</summary>
    public IPAddress? Address { get; }

    public int Port { get; }

    /// <summary>How old a name must be before it can be released by force.</summary>
    public TimeSpan ForceReleaseGrace { get; }

    public LogLevel LogLevel { get; }
}
