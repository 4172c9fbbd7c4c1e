using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Crossplane.Fn.Tls;

/// <summary>The text of the three files that Crossplane mounts into a function's pod.</summary>
internal sealed record CertificateFiles(string Folder, string Certificate, string Key, string Authorities)
{
    public static CertificateFiles Read(string folder) =>
        new(folder, ReadFile(folder, "tls.crt"), ReadFile(folder, "tls.key"), ReadFile(folder, "ca.crt"));

    public SslStreamCertificateContext LoadServer()
    {
        try
        {
            return SslStreamCertificateContext.Create(X509Certificate2.CreateFromPem(Certificate, Key), null, offline: true);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new CertificateFilesException(
                $"tls.crt and tls.key in {Folder} must be a PEM certificate and its unencrypted key.");
        }
    }

    public X509Certificate2Collection LoadAuthorities()
    {
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPem(Authorities);
        }
        catch (CryptographicException)
        {
            authorities.Clear();
        }

        return authorities.Count > 0
            ? authorities
            : throw new CertificateFilesException($"ca.crt in {Folder} must hold PEM certificates.");
    }

    // The default would print the key.
    public override string ToString() => Folder;

    private static string ReadFile(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CertificateFilesException(
                $"Cannot read {path}. --tls-certs-dir needs readable tls.crt, tls.key and ca.crt.");
        }
    }
}
