using System.CommandLine;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Cli.Commands;

/// <summary>The options that say what kind of cluster claims are meant for.</summary>
internal sealed class DestinationOptions
{
    private readonly Option<string> flavour = FlavourOption();

    private readonly Option<string> inNamespace = new("--namespace", "-n")
    {
        Description = "The namespace of claims that name none.",
        DefaultValueFactory = _ => "default",
    };

    public DestinationOptions(Command command)
    {
        command.Add(flavour);
        command.Add(inNamespace);
    }

    public static Option<string> FlavourOption() => new Option<string>("--flavour", "--flavor")
    {
        Description = "The XRDs that the cluster has: claims (Crossplane 1.18 and later; the default) or namespaced (2.x).",
    }.AcceptOnlyFromAmong("claims", "namespaced");

    public static Flavour? FlavourOf(string? name) => name is null ? null : Enum.Parse<Flavour>(name, ignoreCase: true);

    public Destination Read(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(inNamespace);
        return DomainName.IsLabel(name)
            ? new Destination(FlavourOf(parsed.GetValue(flavour)), name)
            : throw new UsageException("--namespace must be up to 63 lower-case letters, digits and inner hyphens.");
    }
}
