using System.CommandLine;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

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
        var command = new Command("render", "Print the resources that Crossplane would create for claims or XRs.")
        {
            paths,
            observed,
        };
        var destination = new DestinationOptions(command);
        command.SetAction(
            parsed => Run(terminal, parsed.GetRequiredValue(paths), parsed.GetValue(observed) ?? [], destination.Read(parsed)));
        return command;
    }

    private static int Run(Terminal terminal, string[] paths, string[] observedPaths, Destination destination)
    {
        var problems = new List<Problem>();
        var workspace = new Workspace(ManifestFiles.Read(paths, terminal.Input, problems), destination, problems);
        var existing = ObservedObjects.Read(ManifestFiles.Read(observedPaths, terminal.Input, problems), problems);
        var pipelines = new Pipelines(workspace, problems, volunteersBlueprints: paths.Length > 1);
        var isComplete = !problems.HasErrors();
        var all = Renderer.RenderAll(workspace, pipelines, existing, problems);
        var status = terminal.Report(problems);

        // Part of the output could be taken for all of it. A change that is only held back leaves the rest valid.
        if (!isComplete || all.Count < workspace.Claims.Count || all.Any(rendered => rendered.IsFatal))
        {
            return ExitStatus.Failure;
        }

        if (all.Count == 0)
        {
            terminal.Error.WriteLine(
                $"No claims in {string.Join(", ", paths)}. The kinds are {string.Join(", ", BuiltIn.Kinds)}.");
            return ExitStatus.Failure;
        }

        foreach (var document in all.SelectMany(rendered => rendered.Objects()))
        {
            YamlWriter.Write(terminal.Output, document);
        }

        return status;
    }
}
