using System.Net;
using System.Net.Sockets;

namespace Crossplane.Fn.Operations;

/// <summary>Addresses as Go programs take them in flags.</summary>
public static class ListenAddress
{
    public const string Rule = "a port from 1 to 65535 after an optional IP address, such as :9443 or 127.0.0.1:9443";

    /// <summary>Null if the text is not an address. Without a host it means every interface.</summary>
    public static IPEndPoint? Parse(string text)
    {
        var host = text[..Math.Max(text.LastIndexOf(':'), 0)];
        var ip = host switch
        {
            "" => Socket.OSSupportsIPv6 ? "[::]" : "0.0.0.0",
            "localhost" => "127.0.0.1",
            _ => host,
        };
        return text.Contains(':') && IPEndPoint.TryParse(ip + text[host.Length..], out var endpoint) && endpoint.Port > 0
            ? endpoint
            : null;
    }
}
