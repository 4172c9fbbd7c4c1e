using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace Crossplane.Fn.Allocator.Settings;

/// <summary>
/// The private CA of the store's server. It is the PEM text and not a path, so that it reaches the provider and the API with the
/// other variables, and no pod needs a mount.
/// </summary>
internal static class DatabaseCa
{
    public const string Variable = "PDM_DATABASE_CA";

    public static X509Certificate2Collection? Read(Variables variables, NpgsqlConnectionStringBuilder connection)
    {
        if (variables.Optional(Variable) is not { } pem)
        {
            return null;
        }

        if (connection.RootCertificate is not null)
        {
            throw new SettingsException($"{Variable} is set, and {DatabaseUrl.Variable} has sslrootcert. Remove one of them.");
        }

        if (connection.SslMode is not (SslMode.VerifyCA or SslMode.VerifyFull))
        {
            throw new SettingsException(
                $"{Variable} is set, but would not be used. Give {DatabaseUrl.Variable} sslmode=verify-full or verify-ca.");
        }

        return Parse(pem) is { Count: > 0 } certificates ? certificates : throw new SettingsException(
            $"{Variable} holds no valid certificate. Set it to the text of the CA's PEM file, from -----BEGIN CERTIFICATE-----.");
    }

    private static X509Certificate2Collection? Parse(string pem)
    {
        try
        {
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPem(pem);
            return certificates;
        }
        catch (CryptographicException)
        {
            return null;
        }
    }
}
