using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Dns.Dynadot;
using Crossplane.Fn.Allocator.Dns.PowerDns;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Allocator.Telemetry;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>The only way to a zone: it must be a configured pool, and its lock must be held.</summary>
internal sealed class ZoneAccess : IDisposable
{
    private readonly PoolSettings settings;
    private readonly Database database;
    private readonly TimeProvider time;
    private readonly DnsClient client;

    // Each zone that is open, or waiting to be, keeps a database connection. Many pools must not take them all.
    private readonly SemaphoreSlim openSlots = new(2);

    public ZoneAccess(PoolSettings settings, Database database, PoolMetrics metrics, TimeProvider time)
    {
        this.settings = settings;
        this.database = database;
        this.time = time;
        Host = settings.DnsHost switch
        {
            DynadotSettings { UseLegacyApi: true } dynadot => new DynadotLegacy(dynadot),
            DynadotSettings dynadot => new DynadotRest(dynadot),
            var other => new PowerDnsHost((PowerDnsSettings)other, settings.Pools, settings.NameServers),
        };
        Rules = new PoolRules(settings.Layout)
        {
            RecordLimit = Host.Traits.RecordLimit,
            NameServers = settings.NameServers,
            ReservedNames = settings.ReservedNames,
        };
        client = new DnsClient(Host.Traits, settings.DnsTimeout, metrics, time);
    }

    /// <summary>Raised once for each stall that this process waits behind.</summary>
    public event Action<LockStall>? Stalled;

    public IDnsHost Host { get; }

    public PoolRules Rules { get; }

    public async Task<ZoneSession> OpenAsync(string pool, CancellationToken ct) =>
        (await OpenAsync(pool, database.OpenAsync, WaitOut, ct))!;

    /// <summary>For a session that writes nothing, and so needs no right to.</summary>
    public async Task<ZoneSession> OpenToReadAsync(string pool, CancellationToken ct) =>
        (await OpenAsync(pool, database.OpenToReadAsync, WaitOut, ct))!;

    /// <summary>If the lock's holder has stalled, calls <paramref name="onStall"/> and gives null.</summary>
    public Task<ZoneSession?> TryOpenToReadAsync(string pool, Action<LockStall> onStall, CancellationToken ct)
    {
        bool GiveUp(LockStall stall)
        {
            onStall(stall);
            return false;
        }

        return OpenAsync(pool, database.OpenToReadAsync, GiveUp, ct);
    }

    public void Dispose()
    {
        client.Dispose();
        openSlots.Dispose();
    }

    private bool WaitOut(LockStall stall)
    {
        Stalled?.Invoke(stall);
        return true;
    }

    private async Task<ZoneSession?> OpenAsync(
        string pool,
        Func<CancellationToken, Task<StoreConnection>> connect,
        Func<LockStall, bool> keepWaiting,
        CancellationToken ct)
    {
        if (!settings.Pools.Contains(pool))
        {
            throw new ArgumentException($"{pool} is not a configured pool.", nameof(pool));
        }

        await openSlots.WaitAsync(ct);
        ZoneLock? held = null;
        ZoneSession? session = null;
        try
        {
            held = new ZoneLock(await connect(ct), Host.Traits.Account ?? pool, pool, time);
            if (await held.TakeAsync(keepWaiting, ct))
            {
                var ledger = new ZoneLedger(held, new AllocationRows(settings.Layout));
                var channel = new DnsChannel(client, held, time);
                session = new ZoneSession(Host, channel, held, ledger, Rules, OnClosed: () => openSlots.Release());
            }

            return session;
        }
        finally
        {
            if (session is null)
            {
                openSlots.Release();
                await (held?.DisposeAsync() ?? ValueTask.CompletedTask);
            }
        }
    }
}
