namespace Crossplane.Fn.Pool;

/// <summary>The NS and DS records that the pool's zone has for one of our child zones.</summary>
internal sealed class Delegation(ChildZone zone, List<DnsRecord> records)
{
    private const int Ttl = 3600;
    private const string Sha256 = "2";

    public IEnumerable<DnsRecord> Missing => MissingNameServers.Concat(MissingDs);

    /// <summary>While one DS fits, the others may be part of a key rollover, and stay.</summary>
    public IEnumerable<DnsRecord> Stale => NeedsNewDs ? DsRecords : [];

    public DnsProblem? Problem => !zone.IsMarked && !HasFittingDs && DsRecords.Any()
        ? new(
            DnsProblemKind.Conflict,
            $"No DS record of {zone.Host} fits a key of its zone, so resolvers that validate get no answer. "
            + "Replace them with those that 'pdnsutil export-zone-ds' prints.")
        : null;

    public string? Note => (zone.KeyDigests, DsRecords.Any()) switch
    {
        ([], _) => "Its zone is not signed.",
        (_, false) when !zone.IsMarked =>
            "The pool's zone has no DS record for it, so its signatures are not validated. "
            + "Add those that 'pdnsutil export-zone-ds' prints.",
        _ => null,
    };

    /// <summary>A zone that was taken over gets no DS unasked: that would switch validation on for a name in service.</summary>
    private bool NeedsNewDs => zone.IsMarked && !HasFittingDs;

    private IEnumerable<DnsRecord> MissingNameServers =>
        records.Exists(record => record.IsType("NS")) ? [] : zone.NameServers.Select(server => Record("NS", server));

    private IEnumerable<DnsRecord> MissingDs =>
        NeedsNewDs ? zone.KeyDigests.Where(IsSha256).Select(digest => Record("DS", digest)) : [];

    private IEnumerable<DnsRecord> DsRecords => records.Where(record => record.IsType("DS"));

    private bool HasFittingDs =>
        DsRecords.Any(record => zone.KeyDigests.Contains(record.Value, StringComparer.OrdinalIgnoreCase));

    // A DS value is the key's tag, its algorithm, the digest's type and the digest.
    private static bool IsSha256(string ds) => ds.Split(' ') is [_, _, Sha256, ..];

    private DnsRecord Record(string type, string value) => new(zone.Host, type, value) { Ttl = Ttl };
}
