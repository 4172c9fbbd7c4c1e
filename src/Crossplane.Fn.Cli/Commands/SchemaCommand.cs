using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using Crossplane.Fn.Blueprints;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Exporting;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Cli.Commands;

internal static class SchemaCommand
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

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
        var xrds = ManifestFiles.Read(paths, terminal.Input, problems)
            .Where(document => document.Kind == "CompositeResourceDefinition")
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
            File.WriteAllText(path, file.Json.ToJsonString(Readable) + "\n");
            terminal.Output.WriteLine(path);
        }

        return ExitStatus.Fine;
    }
}
