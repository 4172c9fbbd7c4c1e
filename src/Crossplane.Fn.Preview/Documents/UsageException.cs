namespace Crossplane.Fn.Preview.Documents;

/// <summary>An argument is wrong, as opposed to what a file holds. The message says how to put it right.</summary>
public sealed class UsageException(string message) : Exception(message);
