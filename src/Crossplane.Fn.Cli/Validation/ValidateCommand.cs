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
        var output = new Option<string>("--output", "--format")
        {
            Description = "github prints annotations for a pull request.",
            DefaultValueFactory = _ => "text",
        }.AcceptOnlyFromAmong("text", "json", "github");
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
            return Report(terminal, parsed.GetRequiredValue(output), workspace, [.. Problem.InOrder(found)]);
        });
        return command;
    }

    private static int Report(Terminal terminal, string format, Workspace workspace, List<Problem> problems)
    {
        ProblemFormats.Write(terminal.Output, format, problems);
        terminal.Output.Flush();
        var errors = problems.Count(problem => !problem.IsWarning);
        terminal.Error.WriteLine(
            $"{Counted(workspace.ClaimCount, "claim")}, {Counted(errors, "error")}, "
                + $"{Counted(problems.Count - errors, "warning")}.");
        return errors == 0 ? ExitStatus.Fine : ExitStatus.Failure;
    }

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
