using System.Net;
using System.Net.Sockets;

namespace Crossplane.Fn.Pool;

/// <summary>The rule for an address that goes into an A record.</summary>
public static class Ipv4
{
    public const string Rule =
        "four numbers from 0 to 255 without leading zeros, such as 192.0.2.10, of which the first is from 1 to 223";

    // The parser also takes "10", "0x7f.1" and octal, which DNS hosts read in different ways.
    // No machine has an address in 0/8, in the multicast range or above it.
    public static bool IsValid(string text) =>
        IPAddress.TryParse(text, out var address)
        && address.AddressFamily == AddressFamily.InterNetwork
        && address.ToString() == text
        && address.GetAddressBytes()[0] is >= 1 and <= 223;
}
