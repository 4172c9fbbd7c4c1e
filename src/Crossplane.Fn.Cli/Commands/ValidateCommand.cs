using System.CommandLine;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Validation;

namespace Crossplane.Fn.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Files, folders, or - for standard input. Files that are not ours are passed over.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = ProblemPrinter.FormatOption();
        var command = new Command("validate", "Report every problem in claims, Compositions and Settings, by file and line.")
        {
            paths,
            output,
        };
        var destination = new DestinationOptions(command);
        var pool = new PoolOptions(command);

        command.SetAction(parsed =>
        {
            var found = new List<Problem>();
            var workspace = new Workspace(
                ManifestFiles.Read(parsed.GetRequiredValue(paths), terminal.Input, found),
                destination.Read(parsed),
                found);
            Validator.Check(workspace, pool.DynadotLayout(parsed), found);
            var subject = ProblemPrinter.Counted(workspace.ClaimCount, "claim");
            ProblemPrinter.Print(terminal, parsed.GetRequiredValue(output), found, subject);
            return found.HasErrors() ? ExitStatus.Failure : ExitStatus.Fine;
        });
        return command;
    }
}
