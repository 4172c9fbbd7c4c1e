using System.Collections.Immutable;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Settings;

/// <summary>What the controller, the API and the commands share: a database, pools and a DNS host.</summary>
public sealed class PoolSettings
{
    private PoolSettings(Variables variables)
    {
        var url = variables.Required(DatabaseUrl.Variable, "a URL such as postgres://user:password@db.example/pdm");
        ConnectionString = DatabaseUrl.Parse(url).ConnectionString;
        Pools = ReadPools(variables);
        DnsHost = DnsHostSettings.Read(variables);
        Layout = RecordLayout.Find(variables.Choice("PDM_RECORD_LAYOUT", [.. RecordLayout.All.Select(layout => layout.Name)]))!;
        ReservationTtl = variables.Duration("PDM_RESERVATION_TTL", TimeSpan.FromMinutes(10));
        SweepInterval = variables.Duration("PDM_SWEEPER_INTERVAL", TimeSpan.FromSeconds(30));
        DnsTimeout = variables.Duration("PDM_DNS_TIMEOUT", TimeSpan.FromSeconds(20));
        if (DnsTimeout < TimeSpan.FromMilliseconds(100) || DnsTimeout > TimeSpan.FromMinutes(10))
        {
            throw variables.Wrong("PDM_DNS_TIMEOUT", "a duration from 100ms to 10m");
        }
    }

    internal string ConnectionString { get; }

    /// <summary>Lower-case and sorted.</summary>
    public ImmutableArray<string> Pools { get; }

    internal DnsHostSettings DnsHost { get; }

    public RecordLayout Layout { get; }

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
        var pools = variables.Required(name, Meaning).ToLowerInvariant().Replace(',', ' ')
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(pool => pool.TrimEnd('.'))
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToImmutableArray();
        return pools.Length > 0 && pools.All(DomainName.IsValid) ? pools : throw variables.Wrong(name, Meaning);
    }
}
