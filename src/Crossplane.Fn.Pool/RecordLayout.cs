using System.Collections.Immutable;

namespace Crossplane.Fn.Pool;

/// <summary>The hosts that get records when a name is allocated, and the zone that those go in.</summary>
public sealed class RecordLayout
{
    /// <summary>How many records a Dynadot zone holds below its apex.</summary>
    public const int DynadotRecordLimit = 100;

    private readonly ImmutableArray<string> prefixes;

    private RecordLayout(string name, ImmutableArray<string> prefixes)
    {
        Name = name;
        this.prefixes = prefixes;
    }

    /// <summary>The wildcard and five named hosts, as OpenOva's pool-domain-manager wrote them at first.</summary>
    public static RecordLayout Sovereign { get; } = new("sovereign", ["*.", "console.", "gitea.", "harbor.", "admin.", "api."]);

    /// <summary>The name itself and its wildcard.</summary>
    public static RecordLayout Compact { get; } = new("compact", ["", "*."]);

    /// <summary>A child zone with seven hosts, as pool-domain-manager writes it since it moved to PowerDNS.</summary>
    public static RecordLayout Delegated { get; } =
        new("delegated", ["", "*.", "console.", "api.", "marketplace.", "gitea.", "harbor."]);

    public static ImmutableArray<RecordLayout> All { get; } = [Sovereign, Compact, Delegated];

    public string Name { get; }

    public bool IsDelegated => this == Delegated;

    /// <summary>For a name that has one address.</summary>
    public int RecordCount => prefixes.Length;

    /// <summary>Whether the name itself answers, and not only the hosts below it.</summary>
    public bool HasBareName => prefixes.Contains("");

    public static RecordLayout? Find(string name) => All.FirstOrDefault(layout => layout.Name == name);

    /// <summary>The hosts that a console address is for, in any layout.</summary>
    internal static string[] ConsoleHostsOf(string subdomain) =>
        [$"console.{subdomain}", $"api.{subdomain}", MarketplaceOf(subdomain)];

    internal static string MarketplaceOf(string subdomain) => $"marketplace.{subdomain}";

    /// <summary>The hosts of a name, relative to its pool.</summary>
    public IEnumerable<string> HostsOf(string subdomain) => prefixes.Select(prefix => prefix + subdomain);

    public int RecordCountFor(bool hasIpv6, bool hasConsole)
    {
        var consoleHosts = hasConsole ? ConsoleHostsOf("") : [];
        return consoleHosts.Length + (HostsOf("").Except(consoleHosts).Count() * (hasIpv6 ? 2 : 1));
    }

    public override string ToString() => Name;
}
