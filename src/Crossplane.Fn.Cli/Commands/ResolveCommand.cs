using System.CommandLine;
using Crossplane.Fn.Blueprints;
using Crossplane.Fn.Blueprints.Resolving;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Commands;

internal sealed class ResolveCommand(Terminal terminal)
{
    private readonly Argument<string> folder = new("DIR") { Description = "The Blueprint's folder." };

    private readonly Option<string> config = new("--config")
    {
        Description = "The user's values, as YAML or JSON; - for standard input.",
        HelpName = "FILE",
    };

    private readonly Option<string> name =
        new("--name") { Description = "The Application's name. The default is the Blueprint's." };
    private readonly Option<string> space = new("--namespace", "-n") { Description = "The namespace to put in the claims." };
    private readonly Option<string> size = new("--size") { Description = "small, medium or large." };
    private readonly Option<string> placement =
        new("--placement") { Description = "single-region, active-hotstandby or active-active." };
    private readonly Option<string> regions =
        new("--regions") { Description = "Region codes with commas between, the primary first." };

    private readonly Option<string> flavour = DestinationOptions.FlavourOption();

    private readonly Option<string> composition = new("--composition")
    {
        Description = "One of the Blueprint's Compositions, or default for the platform's.",
        HelpName = "NAME",
    };

    private readonly Option<string> siblings = new("--siblings")
    {
        Description = "A file or folder with the other Applications' claims, in which the config's ref is looked up.",
        HelpName = "PATH",
    };

    private readonly Option<string> only = new Option<string>("--only") { Description = "Print just one part." }
        .AcceptOnlyFromAmong("claims", "values");

    public static Command Create(Terminal terminal) => new ResolveCommand(terminal).Create();

    private Command Create()
    {
        var command = new Command("resolve", "Print the database claims and the chart values of one Application.")
        {
            folder, config, name, space, size, placement, regions, flavour, composition, siblings, only,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var problems = new List<Problem>();
        if (Resolve(parsed, problems) is { } resolution && !problems.HasErrors())
        {
            Print(resolution, parsed.GetValue(only));
        }

        return terminal.Report(problems);
    }

    private Resolution? Resolve(ParseResult parsed, List<Problem> problems)
    {
        var file = ManifestAt(parsed.GetRequiredValue(folder));
        var userConfig = ReadConfig(parsed.GetValue(config));
        var choices = new ApplicationChoices(
            parsed.GetValue(name),
            parsed.GetValue(space),
            parsed.GetValue(size),
            parsed.GetValue(placement),
            parsed.GetValue(regions)?.Split(',', StringSplitOptions.TrimEntries) ?? [])
        {
            Flavour = DestinationOptions.FlavourOf(parsed.GetValue(flavour)),
            Composition = parsed.GetValue(composition),
            Siblings = parsed.GetValue(siblings),
        };
        return Resolution.Of(file, choices, userConfig, problems);
    }

    private static string ManifestAt(string path)
    {
        var file = Directory.Exists(path) ? Paths.BlueprintIn(path) : path;
        return File.Exists(file) ? file : throw new UsageException($"{file} does not exist. Give a Blueprint's folder.");
    }

    private TextFile ReadConfig(string? path) => path switch
    {
        null => new TextFile("--config", ""),
        "-" => TextFile.Read("<stdin>", terminal.Input),
        _ when File.Exists(path) => TextFile.Read(path),
        _ => throw new UsageException($"{path} is not a file. Give --config a YAML or JSON file, or - for standard input."),
    };

    private void Print(Resolution resolution, string? part)
    {
        if (part != "values")
        {
            resolution.Claims.ForEach(claim => YamlWriter.Write(terminal.Output, claim));
        }

        if (part != "claims")
        {
            YamlWriter.Write(terminal.Output, resolution.Values);
        }

        foreach (var need in resolution.Needs)
        {
            var values = need.Values.Fields().Any() ? $" with {need.Values?.ToJsonString()}" : "";
            terminal.Output.WriteLine(Problem.OneLine($"# Also needs bp-{need.Name} {need.Range}".TrimEnd() + values));
        }
    }
}
