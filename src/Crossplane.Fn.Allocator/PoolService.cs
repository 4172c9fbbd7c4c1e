using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Allocator.Telemetry;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Allocator;

/// <summary>The store, the DNS host and the routine between them, for one set of settings. Creating it does no I/O.</summary>
public sealed class PoolService : IAsyncDisposable
{
    private readonly TimeProvider time;
    private readonly ILogger logger;
    private readonly PoolMetrics metrics = new();
    private readonly Dictionary<string, PoolWorker> workers;
    private readonly CancellationTokenSource stopping = new();
    private Task running = Task.CompletedTask;

    public PoolService(PoolSettings settings, ILoggerFactory logs, TimeProvider time)
    {
        this.time = time;
        logger = logs.CreateLogger("Crossplane.Fn.Provider.Dns");
        workers = settings.Pools.ToDictionary(
            pool => pool, pool => new PoolWorker(pool, (isSweep, ct) => ConvergeAsync(pool, isSweep, ct), logger));
        Settings = settings;
        Database = new Database(settings.ConnectionString);
        Zones = new ZoneAccess(settings, Database, metrics, time);
        var admission = new Admission(settings.Pools, settings.Layout, Zones.Host.Traits.RecordLimit);
        Store = new AllocationStore(Database, admission, pool => workers[pool].Wake());
        OwnedNames = new OwnedNames(Store);
        Reservations = new Reservations(Database, Store, settings.ReservationTtl);
    }

    /// <summary>This process has published a name, freed it, or found a problem with it.</summary>
    public event Action<PoolName>? DnsChanged;

    public PoolSettings Settings { get; }

    public AllocationStore Store { get; }

    public OwnedNames OwnedNames { get; }

    public Reservations Reservations { get; }

    internal Database Database { get; }

    internal ZoneAccess Zones { get; }

    /// <summary>Fails with a <see cref="StoreFailure"/> unless the database answers and its schema is current.</summary>
    public Task PingAsync(CancellationToken ct) => Database.PingAsync(ct);

    /// <summary>What a rewrite of the zone was last seen to have lost, if anything. It makes no call to the DNS host.</summary>
    public Task<string?> KnownHarmAsync(string pool, CancellationToken ct) =>
        RewriteCheck.KnownHarmAsync(Database, Zones.Host, pool, ct);

    /// <summary>Starts bringing DNS in line with each change in the background, and sweeping.</summary>
    public void Start(bool sweep = true) => running = Task.WhenAll(workers.Values.Select(worker =>
        Task.Run(() => worker.RunAsync(sweep ? Settings.SweepInterval : null, time, stopping.Token))));

    /// <summary>
    /// One pass over a pool. A sweep also drops expired reservations, repairs drift and retries what has failed.
    /// </summary>
    internal async Task<PassResult> ConvergeAsync(string pool, bool isSweep, CancellationToken ct)
    {
        using var span = PoolSpans.Converge(pool, isSweep);
        if (isSweep)
        {
            await Store.DeleteExpiredAsync(pool, ct);
        }

        var result = await PassAsync(pool, isSweep, ct);
        metrics.Observe(pool, await Store.RoomAsync(pool, ct), await Store.OldestPendingAsync(pool, ct));
        return result;
    }

    /// <summary>Waits until the name is published, has a problem or is gone, whichever process does the work.</summary>
    /// <returns>The name as it then stands, or as it stands when the time is up.</returns>
    public async Task<Allocation?> WaitForDnsAsync(PoolName name, TimeSpan patience, CancellationToken ct)
    {
        var start = time.GetTimestamp();
        for (var pause = 5; ; pause = Math.Min(pause * 3 / 2, 200))
        {
            var row = await Store.FindAsync(name, ct);
            if (row is not { IsActive: true, IsPublished: false, Problem: null } || time.GetElapsedTime(start) >= patience)
            {
                return row;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(pause), time, ct);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Zones.Dispose();
        await Database.DisposeAsync();
        metrics.Dispose();
        stopping.Dispose();
    }

    private async Task<PassResult> PassAsync(string pool, bool isSweep, CancellationToken ct)
    {
        await using var session = await Zones.OpenAsync(pool, ct);

        // Whoever held the lock before may have done the work already.
        if (!isSweep && !await session.Ledger.HasUntriedAsync(ct))
        {
            return new PassResult([]);
        }

        var recorder = new PassRecorder(session, logger, name => DnsChanged?.Invoke(name));
        return await new ZonePass(session, isSweep, recorder).RunAsync(ct);
    }
}
