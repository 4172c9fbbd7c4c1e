using System.CommandLine;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Cli.Commands;

/// <summary>The options that say how many names a pool holds.</summary>
internal sealed class PoolOptions
{
    private readonly Option<string> host = new Option<string>("--dns-host")
    {
        Description = "The provider's PDM_DNS_HOST. PowerDNS has no limit on names.",
        DefaultValueFactory = _ => "dynadot",
    }.AcceptOnlyFromAmong("dynadot", "powerdns");

    private readonly Option<string> layout = new Option<string>("--layout")
    {
        Description = "The provider's PDM_RECORD_LAYOUT.",
        DefaultValueFactory = _ => "sovereign",
    }.AcceptOnlyFromAmong([.. RecordLayout.All.Select(known => known.Name)]);

    public PoolOptions(Command command)
    {
        command.Add(host);
        command.Add(layout);
    }

    /// <summary>Null where the number of names has no limit.</summary>
    public RecordLayout? DynadotLayout(ParseResult parsed) =>
        parsed.GetValue(host) == "dynadot" && RecordLayout.Find(parsed.GetRequiredValue(layout)) is { IsDelegated: false } flat
            ? flat
            : null;
}
