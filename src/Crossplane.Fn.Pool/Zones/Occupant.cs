namespace Crossplane.Fn.Pool;

/// <summary>What lies at and below a name, and is not the pool's as far as the store knows.</summary>
/// <param name="Subdomain">The name within its pool.</param>
/// <param name="Records">Those in the pool's own zone.</param>
/// <param name="Zones">Their apexes, relative to the pool.</param>
public sealed record Occupant(string Subdomain, IReadOnlyList<DnsRecord> Records, IReadOnlyList<string> Zones)
{
    private const int MostListed = 4;

    /// <summary>The set that a pool would have written, if the name's records make up most of one.</summary>
    public RecordSet? Resembles { get; init; }

    /// <summary>The likeness is too close for chance, so this is an allocation that the store has lost.</summary>
    public bool IsLostName { get; init; }

    public bool IsEmpty => Records.Count + Zones.Count == 0;

    /// <summary>Hosts and types only: callers of the API read this, and a value may be none of their business.</summary>
    public string Summary()
    {
        List<string> all =
        [
            .. Zones.Select(zone => $"the zone {zone}"),
            .. Records.Select(record => $"{record.Host} {record.Type.ToUpperInvariant()}")
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        var more = all.Count > MostListed ? $" and {all.Count - MostListed} more" : "";
        return ForeignText.Printable(string.Join(", ", all.Take(MostListed)) + more);
    }

    /// <summary>
    /// Why nobody can have the name, and the way out. Deleting a delegation is never one: its zone would live on.
    /// </summary>
    public string Explain(string pool, RecordLayout layout)
    {
        var name = $"{Subdomain}.{pool}";
        var isDelegated = Zones.Count > 0 || Records.Any(record => record.IsType("NS"));
        var remedy = (isDelegated, IsLostName) switch
        {
            (true, true) when !layout.IsDelegated =>
                "That is a name in the delegated layout: set PDM_RECORD_LAYOUT=delegated, and take it in with 'pool import' "
                + "unless the store has it.",
            (_, true) => $"That looks like an allocation that the store has lost. 'pool import {name}' takes it back.",
            (true, _) => "Another zone answers there. Choose another name.",
            _ => "Choose another name, or have the zone's owner delete those records.",
        };
        return $"{name} is in use in DNS, by what the pool did not create: {Summary()}. {remedy}";
    }
}
