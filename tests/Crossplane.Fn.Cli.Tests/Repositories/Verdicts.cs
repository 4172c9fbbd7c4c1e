namespace Crossplane.Fn.Cli.Tests.Repositories;

internal static class Verdicts
{
    /// <summary>Shows all of the output if it fails.</summary>
    public static void Says(this ProcessResult result, int status, string expected)
    {
        var all = result.Output + result.Error;
        Assert.True(
            result.ExitCode == status && all.Contains(expected, StringComparison.Ordinal),
            $"Expected {status} and '{expected}', but got {result.ExitCode} and:\n{all}");
    }
}
