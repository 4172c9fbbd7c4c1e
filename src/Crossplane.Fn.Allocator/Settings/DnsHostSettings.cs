using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Settings;

// These are classes because a record's ToString would print the keys.
internal abstract class DnsHostSettings
{
    public static DnsHostSettings Read(Variables variables, RecordLayout layout)
    {
        if (layout.IsDelegated)
        {
            return variables.Optional("PDM_DNS_HOST")?.ToLowerInvariant() is null or "powerdns"
                ? new PowerDnsSettings(variables)
                : throw variables.Wrong("PDM_DNS_HOST", "powerdns, which PDM_RECORD_LAYOUT=delegated needs");
        }

        if (variables.Optional("PDM_DNS_HOST") is null
            && variables.Optional("DYNADOT_API_KEY") is null
            && variables.Optional("PDM_PDNS_BASE_URL") is not null)
        {
            throw new SettingsException(
                "PDM_PDNS_BASE_URL is set, and PDM_DNS_HOST is not. Set PDM_RECORD_LAYOUT=delegated to take over the child zones "
                + "of OpenOva's pool-domain-manager, or else PDM_DNS_HOST=powerdns.");
        }

        return variables.Choice("PDM_DNS_HOST", "dynadot", "powerdns") == "dynadot"
            ? new DynadotSettings(variables)
            : new PowerDnsSettings(variables);
    }
}

internal sealed class DynadotSettings : DnsHostSettings
{
    public DynadotSettings(Variables variables)
    {
        UseLegacyApi = variables.Choice("DYNADOT_API", "rest", "legacy") == "legacy";
        Key = variables.Key("DYNADOT_API_KEY", "the account's API key");
        Secret = UseLegacyApi ? "" : variables.Required("DYNADOT_API_SECRET", "the secret that signs REST calls");
        Url = Variables.Url(
            "DYNADOT_API_URL", variables.Optional("DYNADOT_API_URL") ?? "https://api.dynadot.com", allowPath: false);
        Pause = TimeSpan.FromMinutes(1) / variables.Number("DYNADOT_REQUESTS_PER_MINUTE", 60, 1, 600_000);
    }

    public bool UseLegacyApi { get; }

    public string Key { get; }

    public string Secret { get; }

    public Uri Url { get; }

    /// <summary>The time between one call and the next.</summary>
    public TimeSpan Pause { get; }
}

internal sealed class PowerDnsSettings(Variables variables) : DnsHostSettings
{
    public Uri Url { get; } = Variables.Url(
        "PDM_PDNS_BASE_URL",
        variables.Required("PDM_PDNS_BASE_URL", "the address of PowerDNS's web server, such as http://powerdns.example:8081"),
        allowPath: true);

    public string Key { get; } = variables.Key("PDM_PDNS_API_KEY", "PowerDNS's api-key");

    public string ServerId { get; } = variables.Optional("PDM_PDNS_SERVER_ID") ?? "localhost";
}
