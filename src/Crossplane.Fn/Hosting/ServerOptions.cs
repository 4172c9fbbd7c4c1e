using System.Net;

namespace Crossplane.Fn.Hosting;

/// <param name="Address">Where gRPC is served.</param>
/// <param name="MetricsAddress">Where metrics and probes are served; null for nowhere.</param>
/// <param name="CertificateFolder">Null for cleartext.</param>
/// <param name="MaxRequestBytes">The largest request that is accepted.</param>
/// <param name="Debug">Whether every call is logged.</param>
internal sealed record ServerOptions(
    IPEndPoint Address,
    IPEndPoint? MetricsAddress,
    string? CertificateFolder,
    int MaxRequestBytes,
    bool Debug);
