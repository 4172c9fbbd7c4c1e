namespace Crossplane.Fn.Cli;

/// <summary>The command line is wrong. The message says how to put it right.</summary>
internal sealed class UsageException(string message) : Exception(message);
