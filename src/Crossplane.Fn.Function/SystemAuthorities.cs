using System.Runtime.InteropServices;
using Crossplane.Fn.Operations;

namespace Crossplane.Fn.Function;

/// <summary>
/// .NET parses the system's certificate authorities before its first handshake, even one that trusts none of them. That takes
/// most of the function's start, and several MiB for good.
/// </summary>
internal static partial class SystemAuthorities
{
    /// <summary>Only traces leave the function, so nothing else needs them. Call it before any other thread starts.</summary>
    public static void SkipUnlessTracing()
    {
        if (OperatingSystem.IsLinux() && !Telemetry.ExportsTraces)
        {
            // OpenSSL reads the C library's variables, which Environment does not set.
            _ = SetVariable("SSL_CERT_FILE", "/dev/null", overwrite: 1);
            _ = SetVariable("SSL_CERT_DIR", "/dev/null", overwrite: 1);
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);
}
