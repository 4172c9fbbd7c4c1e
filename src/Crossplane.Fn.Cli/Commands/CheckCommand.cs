using System.CommandLine;
using Crossplane.Fn.Blueprints.Checks;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Commands;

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
        var output = ProblemPrinter.FormatOption();
        var command = new Command("check", "Hold Blueprints to the authoring rules.") { paths, strict, output };
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(paths), parsed.GetValue(strict), parsed.GetRequiredValue(output), terminal));
        return command;
    }

    private static int Run(string[] paths, bool isStrict, string format, Terminal terminal)
    {
        var found = new List<Problem>();
        var count = BlueprintCheck.Run(paths, found);
        ProblemPrinter.Print(terminal, format, found, $"{ProblemPrinter.Counted(count, "Blueprint")} checked");
        return found.Exists(problem => isStrict || !problem.IsWarning) ? ExitStatus.Failure : ExitStatus.Fine;
    }
}
