using System.Net;
using System.Net.Sockets;

namespace Crossplane.Fn.Pool;

/// <summary>The rule for an address that goes into an A record.</summary>
public static class Ipv4
{
    public const string Rule = "four numbers from 0 to 255 without leading zeros, such as 192.0.2.10";

    // The parser also takes "10", "0x7f.1" and octal, which DNS hosts read in different ways.
    public static bool IsValid(string text) =>
        IPAddress.TryParse(text, out var address)
        && address.AddressFamily == AddressFamily.InterNetwork
        && address.ToString() == text;
}
