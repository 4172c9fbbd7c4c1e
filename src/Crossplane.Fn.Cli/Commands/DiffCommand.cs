using System.CommandLine;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Diffing;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Cli.Commands;

internal sealed class DiffCommand
{
    private readonly Argument<string[]> paths = new("PATH")
    {
        Description = "OLD NEW: two files or folders. With --base: any number of paths in the working tree.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> revision = new("--base")
    {
        Description = "Compare with this Git revision.",
        HelpName = "GIT_REV",
    };

    private readonly Option<string> output = new Option<string>("--output", "--format")
    {
        Description = "markdown fits a pull request's comment.",
        DefaultValueFactory = _ => "text",
    }.AcceptOnlyFromAmong("text", "markdown", "json");

    private readonly Option<string> colour = new Option<string>("--colour", "--color")
    {
        Description = "auto colours a terminal, unless NO_COLOR is set.",
        DefaultValueFactory = _ => "auto",
    }.AcceptOnlyFromAmong("auto", "always", "never");

    private readonly Option<bool> allowDestroy = new("--allow-destroy")
    {
        Description = "Exit with 0 even if data is destroyed or left behind, or a name is released.",
    };

    private readonly Option<bool> allowUnchecked = new("--allow-unchecked")
    {
        Description = "Exit with 0 even if a change that may affect a claim could not be evaluated.",
    };

    private readonly Option<bool> verbose = new("--verbose") { Description = "Show every field of every composed resource." };

    private readonly Terminal terminal;
    private readonly Command command;
    private readonly DestinationOptions destination;
    private readonly PoolOptions pool;

    private DiffCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command = new Command(
            "diff",
            "Show what a change would create, change and delete. Exits with 1 if it is refused, destructive or unchecked.")
        {
            paths, revision, output, colour, verbose, allowDestroy, allowUnchecked,
        };
        destination = new DestinationOptions(command);
        pool = new PoolOptions(command);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new DiffCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        var given = parsed.GetRequiredValue(paths);
        if (parsed.GetValue(revision) is not { } name)
        {
            Scan ScanOf(string path) => Scan.OfDisk([path], terminal.Input, isCopy: true);
            return given is [var old, var now]
                ? Compare(parsed, ScanOf(old), ScanOf(now))
                : throw new UsageException("Give two paths, OLD and NEW, or --base GIT_REV and the paths to compare.");
        }

        using var committed = GitTree.Of(name, given);
        if (Array.Find(given, path => !Path.Exists(path) && !committed.Has(AbsolutePaths.Of(path))) is { } missing)
        {
            throw new UsageException($"{missing} is neither in {name} nor in the working tree.");
        }

        var more = RelatedPaths.Of(committed, given).Union(RelatedPaths.Of(new DiskTree(), given)).ToList();
        if (more.Count > 0)
        {
            terminal.Error.WriteLine(Problem.OneLine($"Also reading {string.Join(", ", more)}, on which these files depend."));
        }

        var (before, after) = Scan.OfChange(committed, [.. given, .. more]);
        return Compare(parsed, before, after);
    }

    private int Compare(ParseResult parsed, Scan old, Scan now)
    {
        var plan = Planner.Between(old, now, destination.Read(parsed), pool.DynadotLayout(parsed));
        var status = terminal.Report(plan.Problems);
        Print(parsed, plan);
        var isStopped = (plan.Changes.Any(change => change.IsDestructive) && !parsed.GetValue(allowDestroy))
            || (plan.Unchecked.Count > 0 && !parsed.GetValue(allowUnchecked));
        return isStopped ? ExitStatus.Failure : status;
    }

    private void Print(ParseResult parsed, Plan plan)
    {
        var lines = new PlanLines(plan, parsed.GetValue(verbose));
        switch (parsed.GetValue(output))
        {
            case "json":
                JsonPlan.Write(terminal.Output, plan, parsed.GetValue(verbose));
                break;
            case "markdown":
                MarkdownPlan.Write(terminal.Output, lines);
                break;
            default:
                var choice = parsed.GetValue(colour);
                var inColour = choice == "always" || (choice == "auto" && terminal.WantsColour);
                TextPlan.Write(terminal.Output, lines, inColour);
                break;
        }
    }
}
