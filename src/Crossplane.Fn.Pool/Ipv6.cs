using System.Net;
using System.Net.Sockets;

namespace Crossplane.Fn.Pool;

/// <summary>The rule for an address that goes into an AAAA record.</summary>
public static class Ipv6
{
    public const string Rule = "a global or unique local IPv6 address without brackets, prefix or zone, such as 2001:db8::10";

    private static readonly IPNetwork Global = IPNetwork.Parse("2000::/3");

    public static bool IsValid(string text) =>
        Parse(text) is { } address && (Global.Contains(address) || address.IsIPv6UniqueLocal);

    /// <summary>The shortest spelling, in lower case. Text that is no address stays as it is.</summary>
    public static string Normalise(string text) => Parse(text)?.ToString() ?? text;

    // The parser also takes brackets, a port and a zone.
    private static IPAddress? Parse(string text) =>
        text.All(c => char.IsAsciiHexDigit(c) || c == ':')
        && IPAddress.TryParse(text, out var address)
        && address.AddressFamily == AddressFamily.InterNetworkV6
            ? address
            : null;
}
