using System.Text.Json.Serialization;

namespace Crossplane.Fn.Pool;

/// <summary>A zone as one read showed it.</summary>
public sealed record Zone(string Domain, IReadOnlyList<DnsRecord> Records, int? Ttl = null)
{
    /// <summary>A snapshot is of one zone, and leaves these out.</summary>
    [JsonIgnore]
    public IReadOnlyList<ChildZone> Children { get; init; } = [];

    /// <summary>Null where the DNS host does not say.</summary>
    [JsonIgnore]
    public bool? IsSigned { get; init; }

    /// <summary>The read is as long as reads get, so the zone may hold more than it shows.</summary>
    public bool MayBeCutShort { get; init; }

    /// <summary>The DNS host keeps mail forwarding beside the records, where replacing the zone would clear it.</summary>
    public bool HasMailSettings { get; init; }

    /// <summary>Dynadot's two APIs spell types differently, and a saved zone may come from either.</summary>
    public Zone WithPlainTypes() =>
        this with { Records = [.. Records.Select(record => record with { Type = record.Type.ToUpperInvariant() })] };

    /// <summary>What lies at and below these names.</summary>
    public Zone Under(IReadOnlySet<string> subdomains) => this with
    {
        Records = [.. Records.Where(record => subdomains.Contains(Subdomain.Of(record.Host)))],
        Children = [.. Children.Where(child => subdomains.Contains(Subdomain.Of(child.Host)))],
    };

    public int CountBelowApex() => Records.Count(record => record.Host != "");

    public bool SameAs(Zone other) => Ttl == other.Ttl && Records.Count == other.Records.Count && Without(other.Records) is [];

    /// <summary>The records left when each of the given ones is taken out once.</summary>
    public List<DnsRecord> Without(IEnumerable<DnsRecord> removed)
    {
        var toRemove = removed.CountBy(record => record).ToDictionary();
        var left = new List<DnsRecord>();
        foreach (var record in Records)
        {
            if (toRemove.GetValueOrDefault(record) > 0)
            {
                toRemove[record]--;
            }
            else
            {
                left.Add(record);
            }
        }

        return left;
    }
}
