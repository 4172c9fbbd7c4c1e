using System.CommandLine;
using System.Net;
using Crossplane.Fn.Operations;

namespace Crossplane.Fn.Hosting;

/// <summary>The flags that Crossplane's specification requires of a function, and the customary ones.</summary>
internal sealed class ServerFlags
{
    private const int MetricsPort = 8080;
    private const int MaxMebibytes = 1024;

    private readonly Option<bool> debug = new("--debug", "-d") { Description = "Log every call." };

    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = "Serve cleartext to anybody, for local development. Overrides --tls-certs-dir.",
    };

    private readonly Option<string> certificates = new("--tls-certs-dir")
    {
        Description = "The folder with tls.crt, tls.key and ca.crt. [default: $TLS_SERVER_CERTS_DIR]",
        HelpName = "DIR",
    };

    private readonly Option<string> address = new("--address")
    {
        Description = "Where to serve gRPC.",
        HelpName = "[IP]:PORT",
        DefaultValueFactory = _ => ":9443",
    };

    private readonly Option<string> metricsAddress = new("--metrics-address")
    {
        Description = "Where to serve /metrics, /healthz and /readyz; empty for nowhere. "
            + "[default: port 8080, unless --address is a loopback address]",
        HelpName = "[IP]:PORT",
    };

    private readonly Option<string> network = new Option<string>("--network")
    {
        Description = "Accepted for compatibility with Go functions.",
    }.AcceptOnlyFromAmong("tcp");

    private readonly Option<int> maxRequest = new("--max-recv-message-size")
    {
        Description = "The largest request to accept.",
        HelpName = "MIB",
        DefaultValueFactory = _ => 4,
    };

    public RootCommand CreateCommand(string description) =>
        new(description) { insecure, certificates, address, metricsAddress, network, maxRequest, debug };

    public ServerOptions Read(ParseResult parsed)
    {
        var endpoint = Endpoint(address, parsed.GetRequiredValue(address));
        var metrics = parsed.GetValue(metricsAddress) switch
        {
            // Functions that run side by side on a workstation must not fight over the port.
            null => IPAddress.IsLoopback(endpoint.Address) ? null : new IPEndPoint(endpoint.Address, MetricsPort),
            "" => null,
            var text => Endpoint(metricsAddress, text),
        };
        if (metrics?.Port == endpoint.Port)
        {
            throw new StartupException("--address and --metrics-address need different ports.");
        }

        var mebibytes = parsed.GetValue(maxRequest);
        if (mebibytes is < 1 or > MaxMebibytes)
        {
            throw new StartupException($"{maxRequest.Name} is in MiB and must be from 1 to {MaxMebibytes}.");
        }

        return new ServerOptions(endpoint, metrics, CertificateFolder(parsed), mebibytes << 20, parsed.GetValue(debug));
    }

    private static IPEndPoint Endpoint(Option option, string text) =>
        ListenAddress.Parse(text) ?? throw new StartupException($"{option.Name} '{text}' must be {ListenAddress.Rule}.");

    private string? CertificateFolder(ParseResult parsed)
    {
        if (parsed.GetValue(insecure))
        {
            return null;
        }

        var folder = parsed.GetValue(certificates) ?? Environment.GetEnvironmentVariable("TLS_SERVER_CERTS_DIR");
        return string.IsNullOrEmpty(folder)
            ? throw new StartupException("No certificates: set --tls-certs-dir or TLS_SERVER_CERTS_DIR, or pass --insecure.")
            : folder;
    }
}
