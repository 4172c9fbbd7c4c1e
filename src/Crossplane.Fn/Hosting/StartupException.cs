namespace Crossplane.Fn.Hosting;

/// <summary>Wrong configuration. The message is for the operator, and says what to do.</summary>
internal sealed class StartupException(string message) : Exception(message);
