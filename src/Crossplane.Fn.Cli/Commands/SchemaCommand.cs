using System.CommandLine;
using Crossplane.Fn.Blueprints;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Exporting;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Files, folders, or - for standard input. Your own XRDs among them get schemas too.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var output = new Option<string>("--output")
        {
            Description = "The folder to write to. The default is ./schemas.",
            HelpName = "DIR",
        };
        var flavour = DestinationOptions.FlavourOption();
        var command = new Command("schema", "Write JSON Schemas for editors and kubeconform.") { paths, output, flavour };
        command.SetAction(parsed => Run(
            terminal,
            parsed.GetValue(paths) ?? [],
            parsed.GetValue(output) is { Length: > 0 } folder ? folder : "schemas",
            DestinationOptions.FlavourOf(parsed.GetValue(flavour)) ?? Flavour.Claims));
        return command;
    }

    private static int Run(Terminal terminal, string[] paths, string folder, Flavour flavour)
    {
        var problems = new List<Problem>();
        var xrds = Scan.OfDisk(paths, terminal.Input).Documents(problems)
            .Where(document => document.Kind == CrossplaneApi.Xrd)
            .ToList();
        var files = SchemaFile.All(flavour, xrds, problems);
        if (terminal.Report(problems) != ExitStatus.Fine)
        {
            return ExitStatus.Failure;
        }

        if (paths.Length > 0 && xrds.Count == 0)
        {
            terminal.Error.WriteLine($"No XRD in {string.Join(", ", paths)}. For the built-in kinds alone, give no path.");
            return ExitStatus.Failure;
        }

        foreach (var file in files)
        {
            var path = Paths.Join(folder, file.Path);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, $"{ReadableJson.Of(file.Json)}\n");
            terminal.Output.WriteLine(path);
        }

        return ExitStatus.Fine;
    }
}
