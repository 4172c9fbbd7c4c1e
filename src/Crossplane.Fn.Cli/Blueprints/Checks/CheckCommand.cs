using System.CommandLine;
using Crossplane.Fn.Cli.Documents;
using Crossplane.Fn.Cli.Validation;
using Crossplane.Fn.Operations;

namespace Crossplane.Fn.Cli.Blueprints.Checks;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("DIR")
        {
            Description = "A Blueprint's folder, a folder with Blueprints below it, or a packaged chart (.tgz).",
            Arity = ArgumentArity.OneOrMore,
        };
        var strict = new Option<bool>("--strict") { Description = "Fail on warnings too." };
        var output = new Option<string>("--output", "--format")
        {
            Description = "github prints annotations for a pull request.",
            DefaultValueFactory = _ => "text",
        }.AcceptOnlyFromAmong("text", "json", "github");
        var command = new Command("check", "Hold Blueprints to the authoring rules.") { paths, strict, output };
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(paths), parsed.GetValue(strict), parsed.GetRequiredValue(output), terminal));
        return command;
    }

    private static int Run(string[] paths, bool isStrict, string format, Terminal terminal)
    {
        var found = new List<Problem>();
        var count = BlueprintCheck.Run(paths, found);
        var problems = Problem.InOrder(found).ToList();
        ProblemFormats.Write(terminal.Output, format, problems);
        terminal.Output.Flush();

        var warnings = problems.Count(problem => problem.IsWarning);
        var errors = problems.Count - warnings;
        terminal.Error.WriteLine($"{Count(count, "Blueprint")} checked: {Count(errors, "error")}, {Count(warnings, "warning")}.");
        return errors > 0 || (isStrict && warnings > 0) ? ExitStatus.Failure : ExitStatus.Fine;
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
