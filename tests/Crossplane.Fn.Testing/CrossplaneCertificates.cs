using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Crossplane.Fn.Testing;

/// <summary>
/// A CA whose certificates look like Crossplane's: the CA and every leaf have one subject and the serial 2022, leaves
/// have no authority key identifier, and keys are PKCS#1.
/// </summary>
public sealed class CrossplaneCertificates
{
    public const string ClientPurpose = "1.3.6.1.5.5.7.3.2";
    public const string ServerPurpose = "1.3.6.1.5.5.7.3.1";

    private static readonly X500DistinguishedName Subject = BuildSubject();
    private static readonly byte[] Serial = [0x07, 0xE6];

    private readonly X509SignatureGenerator signer;

    public CrossplaneCertificates()
    {
        var key = RSA.Create(2048);
        signer = X509SignatureGenerator.CreateForRSA(key, RSASignaturePadding.Pkcs1);
        var request = Request(key, isAuthority: true);
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        Authority = Sign(request, daysLeft: 3650);
        Server = Issue(ServerPurpose);
        Client = Issue(ClientPurpose);
    }

    public X509Certificate2 Authority { get; }

    public X509Certificate2 Server { get; }

    public X509Certificate2 Client { get; }

    public X509Certificate2 Issue(string? purpose, int daysLeft = 3650)
    {
        using var key = RSA.Create(2048);
        var request = Request(key, isAuthority: false);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(purpose == ServerPurpose ? "function-compose.crossplane-system" : "crossplane.crossplane-system");
        request.CertificateExtensions.Add(names.Build());
        if (purpose is not null)
        {
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(purpose)], critical: false));
        }

        return Sign(request, daysLeft).CopyWithPrivateKey(key);
    }

    /// <summary>Writes tls.crt, tls.key and ca.crt for a function.</summary>
    public void WriteServerFiles(string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "tls.crt"), Server.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, "tls.key"), Server.GetRSAPrivateKey()!.ExportRSAPrivateKeyPem());
        File.WriteAllText(Path.Combine(folder, "ca.crt"), Authority.ExportCertificatePem());
    }

    /// <summary>A handler that trusts this CA's server alone, and presents <paramref name="client"/>.</summary>
    public SocketsHttpHandler Handler(X509Certificate2? client) => new()
    {
        UseProxy = false,
        SslOptions =
        {
            LocalCertificateSelectionCallback = (_, _, _, _, _) => client!,
            RemoteCertificateValidationCallback = (_, server, _, _) =>
                server?.GetRawCertData().SequenceEqual(Server.RawData) == true,
        },
    };

    private static CertificateRequest Request(RSA key, bool isAuthority)
    {
        var request = new CertificateRequest(Subject, key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var usage = isAuthority
            ? X509KeyUsageFlags.KeyCertSign
            : X509KeyUsageFlags.DigitalSignature | X509KeyUsageFlags.KeyEncipherment;
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(usage, critical: true));
        return request;
    }

    private static X500DistinguishedName BuildSubject()
    {
        var name = new X500DistinguishedNameBuilder();
        name.AddCommonName("Crossplane");
        name.AddOrganizationName("Crossplane");
        name.AddLocalityName("Earth");
        name.AddStateOrProvinceName("Earth");
        // The builder's own method for a country insists on two letters.
        name.Add("2.5.4.6", "Earth", UniversalTagNumber.PrintableString);
        return name.Build();
    }

    private X509Certificate2 Sign(CertificateRequest request, int daysLeft)
    {
        var end = DateTimeOffset.UtcNow.AddDays(daysLeft);
        return request.Create(Subject, signer, end.AddDays(-3651), end, Serial);
    }
}
