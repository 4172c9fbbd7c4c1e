using System.CommandLine;
using Crossplane.Fn.Cli.Documents;
using Crossplane.Fn.Cli.Rendering;
using Crossplane.Fn.Operations;

namespace Crossplane.Fn.Cli.Validation;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Files, folders, or - for standard input. Files that are not ours are passed over.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = Findings.FormatOption();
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
                Manifests.Read(parsed.GetRequiredValue(paths), terminal.Input, found),
                destination.Read(parsed),
                found);
            Validator.Check(workspace, pool.DynadotLayout(parsed), found);
            Findings.Print(terminal, parsed.GetRequiredValue(output), found, Findings.Counted(workspace.ClaimCount, "claim"));
            return found.HasErrors() ? ExitStatus.Failure : ExitStatus.Fine;
        });
        return command;
    }
}
