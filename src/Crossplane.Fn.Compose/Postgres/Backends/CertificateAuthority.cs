using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Backends;

/// <summary>Reads the certificate that a client needs in order to verify the server.</summary>
internal static class CertificateAuthority
{
    public const string Key = "ca.crt";

    public static SecretReader ReaderOf(string providerConfig, string secret) =>
        new(providerConfig, secret, (Key, Key)) { IsExtra = true };

    /// <summary>Composes the reader under a key, and adds what it has read.</summary>
    public static Provided WithAuthority(this Provided provided, Draft draft, string key, SecretReader reader) => provided with
    {
        CaCertificate = reader.AddTo(draft, key)?.ConnectionDetail(Key),
        Status = provided.Status with { CertificateSecret = Names.OfResource(draft.Claim, key) },
    };
}
