using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Printing;

/// <summary>A command's streams. Results go to <see cref="Output"/>, everything else to <see cref="Error"/>.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error)
{
    public bool WantsColour { get; init; }

    public static Terminal OfProcess()
    {
        var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16) { NewLine = "\n" };
        return new Terminal(Console.OpenStandardInput(), output, Console.Error)
        {
            WantsColour = !Console.IsOutputRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
        };
    }

    /// <summary>Prints the problems, and returns the exit status that they call for.</summary>
    public int Report(IEnumerable<Problem> problems)
    {
        var status = ExitStatus.Fine;
        foreach (var problem in Problem.InOrder(problems))
        {
            Error.WriteLine(problem);
            status = problem.IsWarning ? status : ExitStatus.Failure;
        }

        return status;
    }
}
