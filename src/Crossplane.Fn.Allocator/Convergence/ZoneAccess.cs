using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Dns.Dynadot;
using Crossplane.Fn.Allocator.Dns.PowerDns;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Allocator.Telemetry;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>The only way to a zone: it must be a configured pool, and its lock must be held.</summary>
internal sealed class ZoneAccess : IDisposable
{
    private readonly PoolSettings settings;
    private readonly Database database;
    private readonly TimeProvider time;
    private readonly DnsClient client;

    // Each zone that is open, or waiting to be, keeps a database connection. Many pools must not take them all.
    private readonly SemaphoreSlim places = new(2);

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

        await places.WaitAsync(ct);
        try
        {
            var held = await ZoneLock.TakeAsync(database, Host.Traits.Account ?? pool, pool, time, ct);
            return new ZoneSession(Host, new DnsChannel(client, held), held, settings.Layout, OnClosed: () => places.Release());
        }
        catch
        {
            places.Release();
            throw;
        }
    }

    public void Dispose()
    {
        client.Dispose();
        places.Dispose();
    }
}
