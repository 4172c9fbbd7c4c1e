using System.Collections.Immutable;
using System.Security.Cryptography.X509Certificates;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Settings;

/// <summary>What the controller, the API and the commands share: a database, pools and a DNS host.</summary>
public sealed class PoolSettings
{
    private PoolSettings(Variables variables)
    {
        var url = variables.Required(DatabaseUrl.Variable, "a URL such as postgres://user:password@db.example/pdm");
        var connection = DatabaseUrl.Parse(url);
        ConnectionString = connection.ConnectionString;
        RootCertificates = DatabaseCa.Read(variables, connection);
        Pools = ReadPools(variables);
        Layout = RecordLayout.Find(variables.Choice("PDM_RECORD_LAYOUT", [.. RecordLayout.All.Select(layout => layout.Name)]))!;
        DnsHost = DnsHostSettings.Read(variables, Layout);
        NameServers = ReadNameServers(variables, Layout);
        ReservedNames = ReadReservedNames(variables);
        MostReservations = variables.Number("PDM_MAX_RESERVATIONS", 500, 0, 10_000) is > 0 and var most ? most : null;
        HistoryRetention = TimeSpan.FromDays(variables.Number("PDM_HISTORY_DAYS", 400, 1, 36_500));
        ReservationTtl = variables.Duration("PDM_RESERVATION_TTL", TimeSpan.FromMinutes(10));
        SweepInterval = variables.Duration("PDM_SWEEPER_INTERVAL", TimeSpan.FromSeconds(30));
        DnsTimeout = variables.Duration("PDM_DNS_TIMEOUT", TimeSpan.FromSeconds(20), "100ms", "10m");
        StallTimeout = variables.Duration("PDM_STALL_TIMEOUT", TimeSpan.FromMinutes(1), "1s", "5m");
    }

    internal string ConnectionString { get; }

    /// <summary>Null where the connection string or the system says whom to trust.</summary>
    internal X509Certificate2Collection? RootCertificates { get; }

    /// <summary>Lower-case and sorted.</summary>
    public ImmutableArray<string> Pools { get; }

    internal DnsHostSettings DnsHost { get; }

    public RecordLayout Layout { get; }

    /// <summary>Each ends in a dot.</summary>
    public ImmutableArray<string> NameServers { get; }

    /// <summary>The platform's and the operator's.</summary>
    public ImmutableSortedSet<string> ReservedNames { get; }

    /// <summary>How many a pool may have open; null for any number.</summary>
    public int? MostReservations { get; }

    public TimeSpan HistoryRetention { get; }

    public TimeSpan StallTimeout { get; }

    public TimeSpan ReservationTtl { get; }

    public TimeSpan SweepInterval { get; }

    public TimeSpan DnsTimeout { get; }

    /// <exception cref="SettingsException">A variable is missing or wrong.</exception>
    public static PoolSettings Parse(IReadOnlyDictionary<string, string> values) => new(new Variables(values));

    private static ImmutableArray<string> ReadPools(Variables variables)
    {
        const string Meaning = "the pools' domains, separated by commas or spaces, such as pool.example";
        var name = variables.Optional("DYNADOT_MANAGED_DOMAINS") is null && variables.Optional("DYNADOT_DOMAIN") is not null
            ? "DYNADOT_DOMAIN"
            : "DYNADOT_MANAGED_DOMAINS";
        variables.Required(name, Meaning);
        var pools = variables.Domains(name, Meaning);
        return pools.Length > 0 ? [.. pools.Order(StringComparer.Ordinal)] : throw variables.Wrong(name, Meaning);
    }

    private static ImmutableArray<string> ReadNameServers(Variables variables, RecordLayout layout)
    {
        const string Name = "PDM_NAMESERVERS";
        const string Meaning =
            "the name servers of the child zones, separated by commas, such as ns1.dns.example,ns2.dns.example";
        var servers = variables.Domains(Name, Meaning);
        return servers is [] && layout.IsDelegated
            ? throw new SettingsException($"{Name} is not set. Set it to {Meaning}.")
            : [.. servers.Select(server => $"{server}.")];
    }

    private static ImmutableSortedSet<string> ReadReservedNames(Variables variables)
    {
        const string Name = "PDM_RESERVED_NAMES";
        const string Meaning = "single labels without their pool, separated by commas or spaces, such as blog,shop";
        var labels = variables.Domains(Name, Meaning);
        return labels.All(DomainName.IsLabel)
            ? ImmutableSortedSet.CreateRange(StringComparer.Ordinal, [.. Subdomain.Reserved, .. labels])
            : throw variables.Wrong(Name, Meaning);
    }
}
