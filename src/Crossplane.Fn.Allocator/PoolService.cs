using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Allocator.Telemetry;
using Microsoft.Extensions.Logging;

namespace Crossplane.Fn.Allocator;

/// <summary>The store, the DNS host and the routine between them, for one set of settings. Creating it does no I/O.</summary>
public sealed partial class PoolService : IAsyncDisposable
{
    private static readonly TimeSpan GaugeInterval = TimeSpan.FromSeconds(10);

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
        Database = new Database(settings.ConnectionString, settings.StallTimeout, settings.RootCertificates);
        Zones = new ZoneAccess(settings, Database, metrics, time);
        Store = new AllocationStore(
            Database,
            new AllocationRows(settings.Layout),
            new Admission(settings.Pools, Zones.Rules),
            pool => workers[pool].Wake());
        OwnedNames = new OwnedNames(Store);
        var limits = new ReservationLimits(settings.ReservationTtl, settings.MostReservations);
        Reservations = new Reservations(Database, Store, limits);
        History = new History(Database);

        Database.Repaired += parts => Warn($"The store's schema had lost {string.Join(", ", parts)}, and has been repaired. "
            + "What they held is not back: see docs/how-to/recover-the-pool.md.");
        Zones.Stalled += stall =>
        {
            metrics.CountStalls(stall.Pool, 1);
            Warn(stall.Detail);
        };
    }

    /// <summary>This process has published a name, freed it, or found a problem with it.</summary>
    public event Action<PoolName>? DnsChanged;

    /// <summary>Something that an operator should see at once. It is logged too.</summary>
    public event Action<string>? Warned;

    public PoolSettings Settings { get; }

    public AllocationStore Store { get; }

    public OwnedNames OwnedNames { get; }

    public Reservations Reservations { get; }

    public History History { get; }

    internal Database Database { get; }

    internal ZoneAccess Zones { get; }

    /// <summary>Fails with a <see cref="StoreFailure"/> unless the database answers, and a name could be changed.</summary>
    public Task PingAsync(CancellationToken ct) => Database.PingAsync(ct);

    /// <summary>What a rewrite of the zone was last seen to have lost, if anything. It makes no call to the DNS host.</summary>
    public Task<string?> KnownHarmAsync(string pool, CancellationToken ct) =>
        RewriteCheck.KnownHarmAsync(Database, Zones.Host, pool, ct);

    /// <summary>Starts bringing DNS in line with each change in the background, and sweeping.</summary>
    public void Start(bool sweep = true) => running = Task.WhenAll(
    [
        .. workers.Values.Select(worker =>
            Task.Run(() => worker.RunAsync(sweep ? Settings.SweepInterval : null, time, stopping.Token))),
        sweep ? KeepGaugesAsync(stopping.Token) : Task.CompletedTask,
    ]);

    internal Task<PassResult> ConvergeAsync(string pool, bool isSweep, CancellationToken ct) =>
        ConvergeAsync(pool, isSweep, onWritten: null, ct);

    /// <summary>
    /// One pass over a pool. A sweep also drops expired reservations and old history, repairs drift and retries what has failed.
    /// </summary>
    internal async Task<PassResult> ConvergeAsync(string pool, bool isSweep, Action<ZoneWrite>? onWritten, CancellationToken ct)
    {
        using var span = PoolSpans.Converge(pool, isSweep);
        if (isSweep)
        {
            await Store.ExpireAsync(pool, haveZones: Settings.Layout.IsDelegated, ct);
        }

        PassResult result;
        await using (var session = await Zones.OpenAsync(pool, ct))
        {
            result = await PassAsync(session, isSweep, onWritten, ct);
        }

        await ObserveAsync(pool, ct);
        if (isSweep)
        {
            await History.ForgetAsync(pool, Settings.HistoryRetention, ct);
        }

        return result;
    }

    internal async Task<PassResult> PassAsync(
        ZoneSession session, bool isSweep, Action<ZoneWrite>? onWritten, CancellationToken ct)
    {
        // Whoever held the lock before may have done the work already.
        if (!isSweep && !await session.Ledger.HasUntriedAsync(ct))
        {
            return new PassResult(HasWritten: false);
        }

        var recorder = new PassRecorder(session, logger, name => DnsChanged?.Invoke(name));
        return await new ZonePass(session, isSweep, recorder, onWritten).RunAsync(ct);
    }

    /// <summary>Waits until the name is published, has a problem or is gone, whichever process does the work.</summary>
    /// <returns>The name as it then stands, or as it stands when the time is up.</returns>
    public async Task<Allocation?> WaitForDnsAsync(PoolName name, TimeSpan patience, CancellationToken ct)
    {
        var start = time.GetTimestamp();
        for (var pause = 5; ; pause = Math.Min(pause * 3 / 2, 200))
        {
            var row = await Store.FindAsync(name, ct);
            if (row is not { IsAwaitingDns: true } || time.GetElapsedTime(start) >= patience)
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

    [LoggerMessage(LogLevel.Warning, "{Detail}")]
    private static partial void LogWarning(ILogger logger, string detail);

    private void Warn(string detail)
    {
        LogWarning(logger, detail);
        Warned?.Invoke(detail);
    }

    /// <summary>Updates the gauges on a timer too, because they matter most while a pass is stuck.</summary>
    private async Task KeepGaugesAsync(CancellationToken ct)
    {
        using var timer = new PeriodicTimer(Settings.StallTimeout < GaugeInterval ? Settings.StallTimeout : GaugeInterval, time);
        while (await timer.WaitForNextTickAsync(ct))
        {
            try
            {
                foreach (var pool in Settings.Pools)
                {
                    await ObserveAsync(pool, ct);
                }
            }
            catch (Exception e) when (StoreFailure.Is(e))
            {
                // The sweep logs it.
            }
        }
    }

    private async Task ObserveAsync(string pool, CancellationToken ct) =>
        metrics.Observe(pool, await Store.RoomAsync(pool, ct), await Store.OldestPendingAsync(pool, ct));
}
