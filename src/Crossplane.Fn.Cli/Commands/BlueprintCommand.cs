using System.CommandLine;
using Crossplane.Fn.Cli.Printing;

namespace Crossplane.Fn.Cli.Commands;

internal static class BlueprintCommand
{
    public static Command Create(Terminal terminal) => new("blueprint", "Check, resolve and start OpenOva Blueprints.")
    {
        CheckCommand.Create(terminal),
        ResolveCommand.Create(terminal),
        NewCommand.Create(terminal),
    };
}
