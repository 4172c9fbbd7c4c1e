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

    public static bool IsValid(string label) =>
        label.Length is >= 1 and <= 63
        && char.IsAsciiLetterLower(label[0])
        && label[^1] != '-'
        && label.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-');

    public static bool IsReserved(string label) => Reserved.Contains(label);
}
