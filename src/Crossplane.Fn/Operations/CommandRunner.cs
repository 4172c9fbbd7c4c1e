using System.CommandLine;
using System.CommandLine.Invocation;

namespace Crossplane.Fn.Operations;

public static class CommandRunner
{
    /// <summary>
    /// Runs a command line. Wrong usage gets a short message on stderr and <see cref="ExitStatus.WrongUsage"/>.
    /// </summary>
    public static async Task<int> RunAsync(this RootCommand command, string[] args, InvocationConfiguration invocation)
    {
        // Without this, an argument that starts with @ would be read as a file of arguments.
        var parsed = command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is not ParseErrorAction)
        {
            return await parsed.InvokeAsync(invocation);
        }

        foreach (var error in parsed.Errors)
        {
            await invocation.Error.WriteLineAsync(error.Message);
        }

        await invocation.Error.WriteLineAsync("Add --help to see the commands and options.");
        return ExitStatus.WrongUsage;
    }
}
