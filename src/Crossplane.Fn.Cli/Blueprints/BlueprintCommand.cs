using System.CommandLine;
using Crossplane.Fn.Cli.Blueprints.Checks;
using Crossplane.Fn.Cli.Blueprints.Resolving;
using Crossplane.Fn.Cli.Blueprints.Scaffolding;

namespace Crossplane.Fn.Cli.Blueprints;

internal static class BlueprintCommand
{
    public static Command Create(Terminal terminal) => new("blueprint", "Check, resolve and start OpenOva Blueprints.")
    {
        CheckCommand.Create(terminal),
        ResolveCommand.Create(terminal),
        NewCommand.Create(terminal),
    };
}
