using System.Collections.Immutable;

namespace Crossplane.Fn.Pool;

/// <summary>The hosts that get an A record when a name is allocated.</summary>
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

    /// <summary>The wildcard and five named hosts, as OpenOva's pool-domain-manager writes them.</summary>
    public static RecordLayout Sovereign { get; } = new("sovereign", ["*.", "console.", "gitea.", "harbor.", "admin.", "api."]);

    /// <summary>The name itself and its wildcard.</summary>
    public static RecordLayout Compact { get; } = new("compact", ["", "*."]);

    public static ImmutableArray<RecordLayout> All { get; } = [Sovereign, Compact];

    public string Name { get; }

    public int RecordCount => prefixes.Length;

    /// <summary>How many names fit in a Dynadot zone that has no other records below its apex.</summary>
    public int DynadotCapacity => DynadotRecordLimit / RecordCount;

    public static RecordLayout? Find(string name) => All.FirstOrDefault(layout => layout.Name == name);

    /// <summary>The hosts of a name, relative to its pool.</summary>
    public IEnumerable<string> HostsOf(string subdomain) => prefixes.Select(prefix => prefix + subdomain);

    public override string ToString() => Name;
}
