using System.CommandLine;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Diffing;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Validation;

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
        Description = "markdown is for a pull request.",
        DefaultValueFactory = _ => "text",
    }.AcceptOnlyFromAmong("text", "markdown");

    private readonly Option<string> colour = new Option<string>("--colour", "--color")
    {
        Description = "auto colours a terminal, unless NO_COLOR is set.",
        DefaultValueFactory = _ => "auto",
    }.AcceptOnlyFromAmong("auto", "always", "never");

    private readonly Option<bool> allowDestroy = new("--allow-destroy")
    {
        Description = "Exit with 0 even if data is destroyed or a name is released.",
    };

    private readonly Terminal terminal;
    private readonly Command command;
    private readonly DestinationOptions destination;
    private readonly PoolOptions pool;

    private DiffCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command = new Command(
            "diff",
            "Show what a change would create, change and delete. Exits with 1 if it is refused or destructive.")
        {
            paths, revision, output, colour, allowDestroy,
        };
        destination = new DestinationOptions(command);
        pool = new PoolOptions(command);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new DiffCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        var given = parsed.GetRequiredValue(paths);
        if (parsed.GetValue(revision) is { } name)
        {
            using var snapshot = GitSnapshot.Take(name, given);
            return Compare(parsed, RenderOld(parsed, snapshot.Paths, snapshot.Describe), given.Where(Path.Exists));
        }

        return given is [var old, var now]
            ? Compare(parsed, RenderOld(parsed, [old], file => file), [now])
            : throw new UsageException("Give two paths, OLD and NEW, or --base GIT_REV and the paths to compare.");
    }

    // What was wrong before is not this change's fault, but it limits what can be compared.
    private List<Rendered> RenderOld(ParseResult parsed, IEnumerable<string> oldPaths, Func<string, string> describe)
    {
        var problems = new List<Problem>();
        var workspace = new Workspace(ManifestFiles.Read(oldPaths, terminal.Input, problems), destination.Read(parsed), problems);
        var all = Renderer.RenderAll(
            workspace,
            new Pipelines(workspace, problems, volunteersBlueprints: false),
            ObservedObjects.Empty,
            problems);
        terminal.Report(problems.Select(problem => problem with
        {
            Location = problem.Location with { File = describe(problem.Location.File) },
            Message = $"on the old side, so changes to it may be missed: {problem.Message}",
            IsWarning = true,
        }));
        return [.. all.Where(rendered => !rendered.IsFatal)];
    }

    private int Compare(ParseResult parsed, List<Rendered> old, IEnumerable<string> newPaths)
    {
        var problems = new List<Problem>();
        var workspace = new Workspace(ManifestFiles.Read(newPaths, terminal.Input, problems), destination.Read(parsed), problems);

        // A claim that cannot be read would look deleted.
        var isReadable = !problems.HasErrors();
        var now = Validator.Check(workspace, pool.DynadotLayout(parsed), problems);
        var changes = isReadable
            ? ClaimDiff.Between(old, now, workspace.Claims.ToLookup(source => source.Claim.Identity), problems)
            : [];

        var status = terminal.Report(problems);
        Print(parsed, changes, [.. Problem.InOrder(problems.Where(problem => !problem.IsWarning))]);
        return changes.Exists(change => change.IsDestructive) && !parsed.GetValue(allowDestroy) ? ExitStatus.Failure : status;
    }

    private void Print(ParseResult parsed, List<ClaimChange> changes, List<Problem> errors)
    {
        if (parsed.GetValue(output) == "markdown")
        {
            DiffPrinter.WriteMarkdown(terminal.Output, changes, errors);
            return;
        }

        var choice = parsed.GetValue(colour);
        DiffPrinter.WriteText(
            terminal.Output,
            changes,
            errors.Count,
            choice == "always" || (choice == "auto" && terminal.WantsColour));
    }
}
