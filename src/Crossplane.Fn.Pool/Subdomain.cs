using System.Collections.Immutable;

namespace Crossplane.Fn.Pool;

/// <summary>The rules for the label that is allocated under a pool.</summary>
public static class Subdomain
{
    public const string Rule = "1 to 63 characters from a-z, 0-9 and hyphens, starting with a letter and not ending in a hyphen";

    /// <summary>Names that the platform keeps for itself, sorted.</summary>
    public static ImmutableArray<string> Reserved { get; } =
    [
        "admin", "api", "app", "catalyst", "console", "docs", "flux", "gitea", "harbor", "imap", "k8s",
        "keycloak", "mail", "openbao", "openova", "smtp", "status", "system", "vault", "vpn", "www",
    ];

    /// <summary>
    /// Names that mail clients, browsers and resolvers look up by themselves, and trust. Nobody gets one anew, but whoever holds
    /// one keeps it, so claims are not checked against this list.
    /// </summary>
    public static ImmutableArray<string> ProtocolNames { get; } =
        ["autoconfig", "autodiscover", "isatap", "localhost", "mta-sts", "ns1", "ns2", "ns3", "ns4", "openpgpkey", "wpad"];

    public static bool IsValid(string label) => DomainName.IsLabel(label) && char.IsAsciiLetterLower(label[0]);

    /// <summary>The name that a host, given relative to its pool, is at or below.</summary>
    public static string Of(string host) => host[(host.LastIndexOf('.') + 1)..].ToLowerInvariant();

    public static bool IsReserved(string label) => Reserved.Contains(label);
}
