using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace Crossplane.Fn.Tls;

internal sealed class LoadedCertificates(CertificateFiles files)
{
    public CertificateFiles Files { get; } = files;

    public SslStreamCertificateContext Server { get; } = files.LoadServer();

    public X509Certificate2Collection Authorities { get; } = files.LoadAuthorities();

    public static LoadedCertificates In(string folder) => new(CertificateFiles.Read(folder));
}
