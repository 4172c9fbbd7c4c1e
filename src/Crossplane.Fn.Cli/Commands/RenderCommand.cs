using System.CommandLine;
using Crossplane.Fn.Cli.Functions;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Cli.Commands;

internal static class RenderCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Files, folders, or - for standard input. A Composition or Settings among them is used.",
            Arity = ArgumentArity.OneOrMore,
        };
        var observed = new Option<string[]>("--observed", "--observed-resources", "-o")
        {
            Description = "Objects that exist already, such as the output of kubectl get -o yaml. May be repeated.",
            HelpName = "PATH",
        };
        var functions = new Option<string[]>("--function")
        {
            Description = "A function that is running with --insecure, for the steps that call it by NAME. May be repeated.",
            HelpName = "NAME=ADDRESS",
        };
        var command = new Command("render", "Print the resources that Crossplane would create for claims or XRs.")
        {
            paths,
            observed,
            functions,
        };
        var destination = new DestinationOptions(command);
        command.SetAction(parsed =>
        {
            using var running = new RunningFunctions(parsed.GetValue(functions) ?? []);
            var observedPaths = parsed.GetValue(observed) ?? [];
            return Run(terminal, parsed.GetRequiredValue(paths), observedPaths, destination.Read(parsed), running);
        });
        return command;
    }

    private static int Run(
        Terminal terminal, string[] paths, string[] observedPaths, Destination destination, RunningFunctions running)
    {
        var problems = new List<Problem>();
        var inventory = Inventory.Of(Scan.OfDisk(paths, terminal.Input));
        var workspace = Workspace.Of(inventory, destination with { Functions = running.ByName }, problems);
        if (!problems.HasErrors())
        {
            running.CheckAllAreCalled(workspace);
        }

        var existing = ObservedObjects.Read(Scan.OfDisk(observedPaths, terminal.Input).Documents(problems), problems);

        // One path may be a repository with many Blueprints. With several, the user has picked the files.
        var pipelines = new Pipelines(workspace, problems, volunteersBlueprints: paths.Length > 1);
        var renders = new Renders(workspace, pipelines, existing);
        var isComplete = !problems.HasErrors() && workspace.Claims.All(source => renders.ReconcileOf(source) is not null);
        var all = renders.All(problems);
        var status = terminal.Report(problems.Concat(inventory.Omissions));

        // Part of the output could be taken for all of it. A change that is only held back leaves the rest valid.
        if (!isComplete || all.Any(rendered => rendered.IsFatal))
        {
            return ExitStatus.Failure;
        }

        if (all.Count == 0)
        {
            terminal.Error.WriteLine(
                $"No claims in {string.Join(", ", paths)}. The kinds are {string.Join(", ", BuiltIn.Kinds)}. "
                + "For a kind of your own, give its XRD and its Composition too.");
            return ExitStatus.Failure;
        }

        Print(terminal.Output, all, renders);
        return status;
    }

    private static void Print(TextWriter output, List<Rendered> all, Renders renders)
    {
        bool IsChild(Rendered parent, string key) => renders.ChildOf(parent.Source, key)?.Source.IsComposedXr == true;

        var places = all.GroupBy(rendered => rendered.Source.Placement.Shown).ToList();
        foreach (var place in places)
        {
            if (places.Count > 1)
            {
                output.WriteLine($"# {Problem.OneLine(place.Key ?? "Plain files")}");
            }

            foreach (var document in place.SelectMany(rendered => rendered.Objects(key => IsChild(rendered, key))))
            {
                YamlWriter.Write(output, document);
            }
        }
    }
}
