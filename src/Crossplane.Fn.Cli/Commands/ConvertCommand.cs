using System.CommandLine;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Preview.Converting;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Files, folders, or - for standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        var flavour = DestinationOptions.FlavourOption();
        var command = new Command("convert", "Print a Blueprint's Compositions as pipelines that Crossplane accepts.")
        {
            paths,
            flavour,
        };
        command.SetAction(parsed => Run(
            terminal, parsed.GetRequiredValue(paths), DestinationOptions.FlavourOf(parsed.GetValue(flavour)) ?? Flavour.Claims));
        return command;
    }

    private static int Run(Terminal terminal, string[] paths, Flavour flavour)
    {
        var problems = new List<Problem>();
        var documents = Scan.OfDisk(paths, terminal.Input).Documents(problems).ToList();
        var compositions = documents.Where(Composition.IsOne).Select(document => new Composition(document)).ToList();
        var definitions = documents.Where(document => document.Kind == CrossplaneApi.Xrd)
            .Select(xrd => new Definition(xrd.Json));
        compositions.ForEach(composition => CompositionConverter.Check(composition, problems));
        problems.AddRange(compositions.SelectMany(composition => RespelledKeys.In(composition.Document)));
        if (terminal.Report(problems) != ExitStatus.Fine)
        {
            return ExitStatus.Failure;
        }

        if (compositions.Count == 0)
        {
            terminal.Error.WriteLine($"No Composition in {string.Join(", ", paths)}.");
            return ExitStatus.Failure;
        }

        foreach (var composition in compositions)
        {
            YamlWriter.Write(terminal.Output, CompositionConverter.Convert(composition, flavour, definitions));
        }

        return ExitStatus.Fine;
    }
}
