namespace Crossplane.Fn.Pool;

/// <summary>A zone as one read showed it.</summary>
public sealed record Zone(string Domain, IReadOnlyList<DnsRecord> Records, int? Ttl = null)
{
    /// <summary>The read is as long as reads get, so the zone may hold more than it shows.</summary>
    public bool MayBeCutShort { get; init; }

    /// <summary>The DNS host keeps mail forwarding beside the records, where replacing the zone would clear it.</summary>
    public bool HasMailSettings { get; init; }

    /// <summary>Dynadot's two APIs spell types differently, and a saved zone may come from either.</summary>
    public Zone WithPlainTypes() =>
        this with { Records = [.. Records.Select(record => record with { Type = record.Type.ToUpperInvariant() })] };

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
