namespace Crossplane.Fn.Operations;

public static class ExitStatus
{
    public const int Fine = 0;

    /// <summary>Findings, or work that could not be done.</summary>
    public const int Failure = 1;

    /// <summary>Wrong usage or configuration.</summary>
    public const int WrongUsage = 2;
}
