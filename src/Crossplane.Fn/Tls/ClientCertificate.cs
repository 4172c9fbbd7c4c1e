using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Crossplane.Fn.Tls;

/// <summary>
/// Decides whether a client may call. Crossplane gives its CA and its leaves one subject and one serial number, so
/// X509Chain takes a leaf for self-signed and Equals takes any of them for the CA. Only the signature tells them apart.
/// </summary>
internal static class ClientCertificate
{
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    /// <summary>Why the client is refused, or null if it is accepted.</summary>
    public static string? FindFault(X509Certificate2? client, X509Certificate2Collection authorities, DateTimeOffset now)
    {
        if (client is null)
        {
            return "it sent no certificate";
        }

        if (!authorities.Any(authority => IsCurrent(authority, now) && IsSignedBy(client, authority)))
        {
            return "its certificate is not signed by a current CA in ca.crt; if Crossplane's root was replaced, "
                + "delete this function's TLS Secret to have it issued again";
        }

        if (!IsCurrent(client, now))
        {
            return "its certificate has expired or is not valid yet";
        }

        return IsForClients(client) ? null : "its certificate is not for client authentication";
    }

    private static bool IsCurrent(X509Certificate2 certificate, DateTimeOffset now) =>
        certificate.NotBefore <= now && now <= certificate.NotAfter;

    private static bool IsForClients(X509Certificate2 certificate) =>
        certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .Any(extension => extension.EnhancedKeyUsages.Cast<Oid>().Any(usage => usage.Value == ClientAuthentication));

    private static bool IsSignedBy(X509Certificate2 certificate, X509Certificate2 authority)
    {
        try
        {
            var parts = new AsnReader(certificate.RawDataMemory, AsnEncodingRules.DER).ReadSequence();
            var signed = parts.ReadEncodedValue().Span;
            var hash = HashOf(parts.ReadSequence().ReadObjectIdentifier());
            var signature = parts.ReadBitString(out _);
            return hash is { } algorithm && Verify(authority, signed, signature, algorithm);
        }
        catch (Exception error) when (error is AsnContentException or CryptographicException)
        {
            return false;
        }
    }

    private static bool Verify(X509Certificate2 authority, ReadOnlySpan<byte> signed, byte[] signature, HashAlgorithmName hash)
    {
        using var rsa = authority.GetRSAPublicKey();
        using var ecdsa = authority.GetECDsaPublicKey();
        return rsa?.VerifyData(signed, signature, hash, RSASignaturePadding.Pkcs1)
            ?? ecdsa?.VerifyData(signed, signature, hash, DSASignatureFormat.Rfc3279DerSequence)
            ?? false;
    }

    // Each pair is RSA, then ECDSA.
    private static HashAlgorithmName? HashOf(string signatureAlgorithm) => signatureAlgorithm switch
    {
        "1.2.840.113549.1.1.11" or "1.2.840.10045.4.3.2" => HashAlgorithmName.SHA256,
        "1.2.840.113549.1.1.12" or "1.2.840.10045.4.3.3" => HashAlgorithmName.SHA384,
        "1.2.840.113549.1.1.13" or "1.2.840.10045.4.3.4" => HashAlgorithmName.SHA512,
        _ => null,
    };
}
