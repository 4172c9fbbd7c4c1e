using System.CommandLine;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Repositories;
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
        var strict = new Option<bool>("--strict") { Description = "Exit with 1 for a warning too, such as an unknown variable." };
        var command = new Command("validate", "Report every problem in claims, Compositions and Settings, by file and line.")
        {
            paths,
            output,
            strict,
        };
        var destination = new DestinationOptions(command);
        var pool = new PoolOptions(command);

        command.SetAction(parsed =>
        {
            var scan = Scan.OfDisk(parsed.GetRequiredValue(paths), terminal.Input);
            var inventory = Inventory.Of(scan);
            List<Problem> found = [.. inventory.Omissions, .. scan.Emptiness()];
            var workspace = Workspace.Of(inventory, destination.Read(parsed), found);
            Validator.Check(workspace, pool.DynadotLayout(parsed), found);
            var subject = ProblemPrinter.Counted(workspace.Claims.Count + workspace.Unfit.Count, "claim");
            ProblemPrinter.Print(terminal, parsed.GetRequiredValue(output), found, subject);
            return found.HasErrors() || (parsed.GetValue(strict) && found.Count > 0) ? ExitStatus.Failure : ExitStatus.Fine;
        });
        return command;
    }
}
