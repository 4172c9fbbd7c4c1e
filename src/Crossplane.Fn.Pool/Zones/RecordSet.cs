namespace Crossplane.Fn.Pool;

/// <summary>The address records of one name, for one layout and its addresses.</summary>
public sealed record RecordSet(RecordLayout Layout, Addresses Addresses)
{
    /// <summary>Since it moved to PowerDNS, pool-domain-manager makes a name's zone as soon as the name is reserved.</summary>
    public static RecordSet EmptyZone { get; } = new(RecordLayout.Delegated, new Addresses(""));

    /// <summary>The records that the set leaves out, such as "gitea.acme/A". Text, so that sets compare by value.</summary>
    private string Omitted { get; init; } = "";

    /// <summary>
    /// Reads what <see cref="ToString"/> gives. The IPv4 address comes last, because an inherited one is any text.
    /// </summary>
    public static RecordSet Parse(string text)
    {
        if (text.Split(' ', 2) is not [var head, var v4] || RecordLayout.Find(head.Split(',')[0]) is not { } layout)
        {
            throw new FormatException($"'{text}' is not a record layout followed by an address.");
        }

        string? Option(string prefix) =>
            head.Split(',').FirstOrDefault(part => part.StartsWith(prefix, StringComparison.Ordinal))?[prefix.Length..];

        return new RecordSet(layout, new Addresses(v4, Option("ipv6="), Option("console=")))
        {
            Omitted = Option("without=") ?? "",
        };
    }

    public IEnumerable<DnsRecord> RecordsOf(string subdomain) =>
        Omitted == "" ? AllRecordsOf(subdomain) : AllRecordsOf(subdomain).ExceptBy(Omitted.Split('+'), KeyOf);

    /// <summary>The hosts that answer, relative to the pool.</summary>
    public IEnumerable<string> HostsOf(string subdomain) => RecordsOf(subdomain).Select(record => record.Host).Distinct();

    public RecordSet Without(string subdomain, Func<DnsRecord, bool> isOmitted)
    {
        var kept = RecordsOf(subdomain).Where(record => !isOmitted(record));
        return this with { Omitted = string.Join('+', AllRecordsOf(subdomain).Except(kept).Select(KeyOf)) };
    }

    /// <summary>The form in which the store keeps it.</summary>
    public override string ToString()
    {
        static string Option(string name, string? value) => string.IsNullOrEmpty(value) ? "" : $",{name}={value}";

        return $"{Layout.Name}{Option("ipv6", Addresses.V6)}{Option("console", Addresses.Console)}{Option("without", Omitted)} "
            + Addresses.V4;
    }

    private static string KeyOf(DnsRecord record) => $"{record.Host}/{record.Type}";

    private IEnumerable<DnsRecord> AllRecordsOf(string subdomain)
    {
        DnsRecord At(string host, string type, string value) => new(host, type, value) { IsInChildZone = Layout.IsDelegated };

        // The IPv6 address is the main load balancer's, so the console's hosts get none.
        var consoleHosts = Addresses.Console is null ? [] : RecordLayout.ConsoleHostsOf(subdomain);
        foreach (var host in Layout.HostsOf(subdomain).Where(host => !consoleHosts.Contains(host)))
        {
            yield return At(host, "A", Addresses.V4);
            if (Addresses.V6 is { } v6)
            {
                yield return At(host, "AAAA", v6);
            }
        }

        foreach (var host in consoleHosts)
        {
            yield return At(host, "A", Addresses.Console!);
        }
    }
}
