namespace Crossplane.Fn.Cli.Documents;

/// <summary>Ends the reading of a file.</summary>
internal sealed class UnreadableException(Location location, string message) : Exception(message)
{
    public Problem Problem { get; } = new(location, "", message);
}
