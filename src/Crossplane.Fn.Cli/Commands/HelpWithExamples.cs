using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Crossplane.Fn.Cli.Commands;

/// <summary>Prints a command's help, and then how it is typically called.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    private static readonly (string Command, string Arguments, string Purpose)[] Examples =
    [
        ("render", "claims/blog.yaml settings.yaml", "What one claim becomes, with the platform's Settings"),
        ("render", "overlays/production", "What the claims of a Kustomize overlay become"),
        ("render", "example --function my-function=127.0.0.1:9443", "With the steps of a function that is running"),
        ("validate", ".", "Check a whole repository, as Flux, Argo CD or Kustomize would read it"),
        ("validate", "--strict --output github .", "The same for a pull request, where a warning fails too"),
        ("diff", "--base origin/main .", "What this branch would do to the clusters"),
        ("diff", "--base origin/main --output markdown .", "The same for a pull request's comment"),
        ("diff", "--verbose old.yaml new.yaml", "Compare two files, down to every composed field"),
        ("schema", "--output schemas apis", "Schemas of the built-in kinds, and of the XRDs in apis"),
        ("convert", "compositions/database.yaml", "Turn a Blueprint's shorthand into a pipeline"),
    ];

    private readonly HelpAction usual = new();

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root) => root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples();

    public override int Invoke(ParseResult parseResult)
    {
        var status = usual.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var shown = command is RootCommand
            ? [.. Examples.DistinctBy(example => example.Command)]
            : Array.FindAll(Examples, example => example.Command == command.Name);
        if (shown.Length > 0)
        {
            var texts = shown.Select(example =>
                $"  # {example.Purpose}\n  openova-compose {example.Command} {example.Arguments}");
            parseResult.InvocationConfiguration.Output.WriteLine($"Examples:\n{string.Join("\n\n", texts)}");
        }

        return status;
    }
}
