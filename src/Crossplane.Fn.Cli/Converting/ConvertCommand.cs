using System.CommandLine;
using System.Text.Json.Nodes;
using Crossplane.Fn.Cli.Documents;
using Crossplane.Fn.Cli.Rendering;
using Crossplane.Fn.Operations;

namespace Crossplane.Fn.Cli.Converting;

/// <summary>Rewrites the Blueprint guide's <c>spec.resources</c> shorthand, which no Crossplane accepts, as a pipeline.</summary>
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
        command.SetAction(parsed =>
            Run(
                terminal,
                parsed.GetRequiredValue(paths),
                DestinationOptions.FlavourOf(parsed.GetValue(flavour)) ?? Flavour.Claims));
        return command;
    }

    private static int Run(Terminal terminal, string[] paths, Flavour flavour)
    {
        var problems = new List<Problem>();
        var compositions = Manifests.Read(paths, terminal.Input, problems)
            .Where(Composition.IsOne)
            .Select(document => new Composition(document))
            .ToList();
        compositions.ForEach(composition => Check(composition, problems));
        if (terminal.Report(problems) != ExitStatus.Fine)
        {
            return ExitStatus.Failure;
        }

        if (compositions.Count == 0)
        {
            terminal.Error.WriteLine($"No Composition in {string.Join(", ", paths)}.");
            return ExitStatus.Failure;
        }

        compositions.ForEach(composition => YamlWriter.Write(terminal.Output, Convert(composition, flavour)));
        return ExitStatus.Fine;
    }

    private static void Check(Composition composition, List<Problem> problems)
    {
        if (composition.TypeKind.Length == 0 || composition.TypeVersion.Length == 0)
        {
            problems.Add(composition.Document.Error("spec.compositeTypeRef", "needs an apiVersion and a kind"));
        }
        else if (composition.Steps.Count + composition.OtherSteps.Count == 0)
        {
            problems.Add(composition.Document.Error("spec.resources", "must be a list of name and base; for a Composition "
                + "with patches, use the Crossplane CLI's convert pipeline-composition"));
        }

        foreach (var step in composition.Steps)
        {
            step.Check(problems);
        }
    }

    private static JsonObject Convert(Composition composition, Flavour flavour)
    {
        var converted = composition.Document.Json.DeepClone().AsObject();
        var spec = converted["spec"]!.AsObject();
        if (BuiltIn.ClaimKindOf(composition.TypeVersion, composition.TypeKind) is { } claimKind)
        {
            spec["compositeTypeRef"]!["kind"] = BuiltIn.DefinitionOf(claimKind, flavour).CompositeKind;
        }

        if (flavour == Flavour.Claims)
        {
            spec.TryAdd("writeConnectionSecretsToNamespace", "crossplane-system");
        }
        else
        {
            spec.Remove("writeConnectionSecretsToNamespace");
        }

        spec["mode"] = "Pipeline";
        if (composition.IsShorthand)
        {
            spec.Remove("resources");
            spec["pipeline"] = new JsonArray(new JsonObject
            {
                ["step"] = "resources",
                ["functionRef"] = new JsonObject { ["name"] = Composition.FunctionName },
                ["input"] = composition.Steps[0].Input?.DeepClone(),
            });
        }

        return converted;
    }
}
