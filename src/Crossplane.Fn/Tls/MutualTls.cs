using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Tls;

/// <summary>
/// Sets up each TLS handshake from the files as they are at that moment. Handshakes are rare, so reading three files
/// costs less than watching a folder whose symbolic links the kubelet swaps.
/// </summary>
internal sealed partial class MutualTls(LoadedCertificates first, TimeProvider time, ILogger logger)
{
    private volatile LoadedCertificates current = first;

    public SslServerAuthenticationOptions NextHandshake()
    {
        var loaded = Refresh();
        return new SslServerAuthenticationOptions
        {
            ServerCertificateContext = loaded.Server,
            ApplicationProtocols = [SslApplicationProtocol.Http2],
            EnabledSslProtocols = SslProtocols.Tls12 | SslProtocols.Tls13,
            ClientCertificateRequired = true,
            // A resumed session would outlive a replaced CA.
            AllowTlsResume = false,
            // The chain's verdict is not used; this keeps it from fetching whatever a stranger's certificate points to.
            CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
            RemoteCertificateValidationCallback = (_, client, _, _) => Accepts(client as X509Certificate2, loaded),
        };
    }

    private bool Accepts(X509Certificate2? client, LoadedCertificates loaded)
    {
        var fault = ClientCertificate.FindFault(client, loaded.Authorities, time.GetUtcNow());
        if (fault is not null)
        {
            LogRefused(fault);
        }

        return fault is null;
    }

    private LoadedCertificates Refresh()
    {
        try
        {
            var files = CertificateFiles.Read(current.Files.Folder);
            if (files != current.Files)
            {
                current = new LoadedCertificates(files);
                LogReloaded(files.Folder);
            }
        }
        catch (CertificateFilesException error)
        {
            LogKeptOld(error.Message);
        }

        return current;
    }

    [LoggerMessage(LogLevel.Warning, "Refused a client: {Fault}.")]
    private partial void LogRefused(string fault);

    [LoggerMessage(LogLevel.Information, "Loaded new certificates from {Folder}.")]
    private partial void LogReloaded(string folder);

    [LoggerMessage(LogLevel.Warning, "Keeping the certificates in use. {Problem}")]
    private partial void LogKeptOld(string problem);
}
