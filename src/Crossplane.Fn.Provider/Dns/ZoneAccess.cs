using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Dns.Dynadot;
using Crossplane.Fn.Provider.Dns.PowerDns;
using Crossplane.Fn.Provider.Settings;
using Crossplane.Fn.Provider.Store;

namespace Crossplane.Fn.Provider.Dns;

/// <summary>The only way to a zone: it must be a configured pool, and its lock must be held.</summary>
internal sealed class ZoneAccess : IDisposable
{
    private readonly PoolSettings settings;
    private readonly Database database;
    private readonly TimeProvider time;
    private readonly DnsClient client;

    public ZoneAccess(PoolSettings settings, Database database, PoolMetrics metrics, TimeProvider time)
    {
        this.settings = settings;
        this.database = database;
        this.time = time;
        Host = settings.DnsHost switch
        {
            DynadotSettings { UseLegacyApi: true } dynadot => new DynadotLegacy(dynadot),
            DynadotSettings dynadot => new DynadotRest(dynadot),
            var other => new PowerDnsHost((PowerDnsSettings)other),
        };
        client = new DnsClient(Host.Traits, settings.DnsTimeout, metrics, time);
    }

    public IDnsHost Host { get; }

    public async Task<ZoneSession> OpenAsync(string pool, CancellationToken ct)
    {
        if (!settings.Pools.Contains(pool))
        {
            throw new ArgumentException($"{pool} is not a configured pool.", nameof(pool));
        }

        var held = await ZoneLock.TakeAsync(database, Host.Traits.Account ?? pool, pool, time, ct);
        return new ZoneSession(Host, new DnsChannel(client, held), held, settings.Layout);
    }

    public void Dispose() => client.Dispose();
}

/// <summary>A zone whose lock is held until this is disposed.</summary>
internal sealed record ZoneSession(IDnsHost Host, DnsChannel Channel, ZoneLock Lock, RecordLayout Layout) : IAsyncDisposable
{
    public string Pool => Lock.Pool;

    public ZoneLedger Ledger { get; } = new(Lock);

    public async Task<Zone> ReadAsync(IReadOnlyCollection<string>? subdomains, CancellationToken ct)
    {
        await Lock.WaitUntilIdleAsync(ct);
        return await Host.ReadAsync(Channel, subdomains, ct);
    }

    /// <summary>Reads until two reads in a row agree, where one alone may be out of date.</summary>
    public async Task<Zone> ReadSteadyAsync(CancellationToken ct)
    {
        var zone = await ReadAsync(null, ct);
        for (var tries = 0; Host.Traits.ReadsMayLag && tries < 4; tries++)
        {
            (var before, zone) = (zone, await ReadAsync(null, ct));
            if (zone.SameAs(before))
            {
                return zone;
            }
        }

        return Host.Traits.ReadsMayLag ? throw new DnsException(DnsProblemKind.Unreadable, $"{Pool} differs at every read.") : zone;
    }

    public ZonePlan Plan(Zone zone, IEnumerable<Holding> holdings) => ZonePlan.For(zone, holdings, Layout, Host.Traits.RecordLimit);

    public ValueTask DisposeAsync() => Lock.DisposeAsync();
}
