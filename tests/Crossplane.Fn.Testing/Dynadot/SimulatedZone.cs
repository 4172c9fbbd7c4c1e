namespace Crossplane.Fn.Testing;

/// <summary>A record as Dynadot stores it. The host is empty at the apex, and the type is in lower case.</summary>
public sealed record SimulatedRecord(string Host, string Type, string Value, string? Value2 = null);

public enum ZoneMode
{
    Dns,
    Parking,
    NameServers,
    Forwarding,
}

public sealed record SimulatedZone(IReadOnlyList<SimulatedRecord> Apex, IReadOnlyList<SimulatedRecord> Subdomains, int Ttl = 1800)
{
    public ZoneMode Mode { get; init; }

    /// <summary>Where Dynadot forwards mail for info@. It is a setting beside the records, and a replace clears it.</summary>
    public string? ForwardsMailTo { get; init; }

    /// <summary>A mail host that is likewise a setting and not a record.</summary>
    public string? MailExchange { get; init; }

    /// <summary>A zone that also carries a web site and mail.</summary>
    public static SimulatedZone InUse(string domain) =>
        new([new("", "a", "192.0.2.1"), new("", "mx", $"mx.{domain}", "10")], [new("www", "cname", domain)]);

    public SimulatedZone With(params IEnumerable<SimulatedRecord> records) => this with
    {
        Apex = [.. Apex, .. records.Where(record => record.Host == "")],
        Subdomains = [.. Subdomains, .. records.Where(record => record.Host != "")],
    };

    public SimulatedZone Without(Func<SimulatedRecord, bool> isRemoved) => this with
    {
        Apex = [.. Apex.Where(record => !isRemoved(record))],
        Subdomains = [.. Subdomains.Where(record => !isRemoved(record))],
    };

    /// <summary>The records at and below a name.</summary>
    public List<SimulatedRecord> Under(string subdomain) =>
        [.. Subdomains.Where(record => record.Host.Split('.')[^1] == subdomain)];

    /// <summary>Everything about the zone, in an order that makes two zones comparable.</summary>
    public override string ToString() => string.Join(
        '\n',
        [
            $"{Mode}, TTL {Ttl}, mail settings [{ForwardsMailTo}] [{MailExchange}]",
            .. Apex.Concat(Subdomains).Select(record => $"{record}").Order(StringComparer.Ordinal),
        ]);
}
