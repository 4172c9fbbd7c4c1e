namespace Crossplane.Fn.Pool;

/// <summary>Tells from a name's records alone which set a pool would have written.</summary>
internal static class Likeness
{
    /// <summary>The set of which the most A records are there, if those are more than half of it.</summary>
    public static RecordSet? Find(string subdomain, IReadOnlyList<DnsRecord> records, IEnumerable<RecordLayout> layouts) => (
        from layout in layouts
        let candidates = records.Where(record => !record.Disabled && record.IsInChildZone == layout.IsDelegated)
        let set = Guess(subdomain, [.. candidates], layout)
        where set is not null
        let expected = set.RecordsOf(subdomain).Where(record => record.IsType("A")).ToList()
        let present = expected.Count(record => records.Any(record.Matches))
        where present * 2 > expected.Count
        orderby present descending, expected.Count
        select set).FirstOrDefault();

    private static RecordSet? Guess(string subdomain, List<DnsRecord> records, RecordLayout layout)
    {
        var consoleHosts = RecordLayout.ConsoleHostsOf(subdomain);
        var mainHosts = layout.HostsOf(subdomain).Except(consoleHosts).ToList();
        if (Commonest(records, mainHosts, "A", atLeast: 1) is not { } v4 || !Ipv4.IsValid(v4))
        {
            return null;
        }

        var v6 = Commonest(records, mainHosts, "AAAA", atLeast: (mainHosts.Count / 2) + 1);
        var set = new RecordSet(layout, Addresses.Of(v4, v6, Commonest(records, consoleHosts, "A", atLeast: 2)));

        // The first child zones of pool-domain-manager had no marketplace.
        var marketplace = RecordLayout.MarketplaceOf(subdomain);
        var hasMarketplace = set.RecordsOf(subdomain).Any(record => record.IsAt(marketplace) && records.Exists(record.Matches));
        return layout.IsDelegated && !hasMarketplace ? set.Without(subdomain, record => record.IsAt(marketplace)) : set;
    }

    private static string? Commonest(List<DnsRecord> records, IReadOnlyList<string> hosts, string type, int atLeast) => records
        .Where(record => record.IsType(type) && hosts.Any(record.IsAt))
        .CountBy(record => record.Value)
        .Where(count => count.Value >= atLeast)
        .OrderByDescending(count => count.Value)
        .Select(count => count.Key)
        .FirstOrDefault();
}
