namespace Crossplane.Fn.Preview.Documents;

/// <summary>Ends the reading of a file.</summary>
public sealed class UnreadableException(Location location, string message) : Exception(message)
{
    public Problem Problem { get; } = new(location, "", message);
}
