using System.Collections.Immutable;

namespace Crossplane.Fn.Pool;

/// <summary>What the settings and the DNS host say about every pool.</summary>
public sealed record PoolRules(RecordLayout Layout)
{
    /// <summary>How many records a zone can hold below its apex.</summary>
    public int? RecordLimit { get; init; }

    /// <summary>For new child zones. Each ends in a dot.</summary>
    public ImmutableArray<string> NameServers { get; init; } = [];

    /// <summary>The platform's reserved names and the operator's.</summary>
    public ImmutableSortedSet<string> ReservedNames { get; init; } = [.. Subdomain.Reserved];

    public bool IsReserved(string label) => ReservedNames.Contains(label) || Subdomain.ProtocolNames.Contains(label);
}
