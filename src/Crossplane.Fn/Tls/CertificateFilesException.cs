namespace Crossplane.Fn.Tls;

/// <summary>The certificate files cannot be used. The message is for the operator, and says what to do.</summary>
internal sealed class CertificateFilesException(string message) : Exception(message);
