using System.CommandLine;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Commands;

internal static class CommandTree
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Shows what Crossplane will make of your claims and Blueprints, without a cluster.")
        {
            RenderCommand.Create(terminal),
            ValidateCommand.Create(terminal),
            DiffCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            SchemaCommand.Create(terminal),
            BlueprintCommand.Create(terminal),
        };
        HelpWithExamples.AddTo(root);
        var streams = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };

        try
        {
            var status = await root.RunAsync(args, streams);
            // FlushAsync would start the thread pool, for whose stacks a memory limit may leave no room.
            terminal.Output.Flush();
            return status;
        }
        catch (UsageException error)
        {
            await terminal.Error.WriteLineAsync(error.Message);
            return ExitStatus.WrongUsage;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            await terminal.Error.WriteLineAsync(error.Message);
            return ExitStatus.Failure;
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            await terminal.Error.WriteLineAsync("Out of memory. Give fewer or smaller files, or raise the memory limit.");
            return ExitStatus.Failure;
        }
    }
}
