using Crossplane.Fn.Allocator.Settings;
using Npgsql;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>Brings on the faults of one round.</summary>
internal sealed class Saboteur(Deployment deployment, Random random, Tally tally)
{
    private const string ZoneLockHolder = $"""
        FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE locktype = 'advisory' AND granted
          AND (classid::bigint << 32 | objid::bigint) = hashtextextended('pool zone {PoolRig.Domain}', 0)
        """;

    private readonly DnsFaults dnsFaults = new(new Random(random.Next()), tally);

    /// <summary>The store as it was at some moment of the last round.</summary>
    public string Dump { get; private set; } = "";

    /// <summary>Each kind once, in a random order. Operations set the pace, so a slow machine gets as many of both.</summary>
    public async Task RunAsync(CancellationToken ct)
    {
        (string Kind, Func<Task> Inject)[] faults =
        [
            ("process killed at a random point", KillAnyAsync),
            ("process killed mid-write", () => MidWriteAsync(KillWriterAsync, ct)),
            ("lock's connection cut mid-write", () => MidWriteAsync(CutLockAsync, ct)),
            ("lock's holder suspended mid-write", () => SuspendWriterAsync(ct)),
            ("process suspended at a random point", () => SuspendAsync(AnyProcess(), ct)),
            ("dump taken under load", async () => Dump = await deployment.Database.DumpAsync()),
            ("PostgreSQL crashed and restarted", deployment.Postgres.RestartAsync),
            ("DNS write held past its timeout", () => dnsFaults.DuringNextWriteAsync(() => OutlastTimeoutAsync(ct), ct)),
        ];
        random.Shuffle(faults);
        deployment.Zone.Inject(dnsFaults);
        foreach (var (kind, inject) in faults)
        {
            await LetOperationsPassAsync(ct);
            await inject();
            tally.Count($"fault: {kind}");
        }

        // The last fault is followed by no pause, so that recovery also has to work without new calls to prompt it.
        deployment.Zone.Inject(null);
    }

    private static Task OutlastTimeoutAsync(CancellationToken ct) => Task.Delay(Deployment.DnsTimeout * 1.2, ct);

    private async Task LetOperationsPassAsync(CancellationToken ct)
    {
        var target = tally.Operations + random.Next(10, 120);
        while (tally.Operations < target)
        {
            await Task.Delay(10, ct);
        }
    }

    /// <summary>On a busy machine the writer can time out and leave first. The fault then waits for another write.</summary>
    private Task MidWriteAsync(Func<Task<bool>> tryInject, CancellationToken ct) => Eventually.True(
        async () =>
        {
            var hasHit = false;
            await dnsFaults.DuringNextWriteAsync(async () => hasHit = await tryInject(), ct);
            return hasHit;
        },
        "a writer is caught holding the zone's lock");

    private ProviderProcess AnyProcess() => deployment.Processes[random.Next(deployment.Processes.Count)];

    private Task KillAnyAsync() => Task.Run(AnyProcess().KillAndRestart);

    private async Task<ProviderProcess?> LockHolderAsync()
    {
        var name = (string?)await QueryAsync($"SELECT application_name {ZoneLockHolder}");
        return deployment.Processes.Find(process => process.Name == name);
    }

    private async Task<bool> KillWriterAsync()
    {
        var writer = await LockHolderAsync();
        writer?.KillAndRestart();
        return writer is not null;
    }

    private async Task SuspendWriterAsync(CancellationToken ct)
    {
        ProviderProcess? writer = null;
        await MidWriteAsync(
            async () =>
            {
                writer = await LockHolderAsync();
                await (writer?.SignalAsync("STOP") ?? Task.CompletedTask);
                return writer is not null;
            },
            ct);
        await SuspendAsync(writer!, ct);
    }

    /// <summary>The process wakes only once another has the zone's lock, and has had time to use it.</summary>
    private async Task SuspendAsync(ProviderProcess process, CancellationToken ct)
    {
        await process.SignalAsync("STOP");
        try
        {
            await Eventually.True(async () => await LockHolderAsync() is { } holder && holder != process, "another has the lock");
            await Task.Delay(random.Next(3000), ct);
        }
        finally
        {
            await process.SignalAsync("CONT");
        }
    }

    private async Task<bool> CutLockAsync()
    {
        var wasCut = await QueryAsync($"SELECT pg_terminate_backend(pid) {ZoneLockHolder}") is true;

        // Another process takes the lock while the write is still under way.
        await Task.Delay(random.Next(500));
        return wasCut;
    }

    private async Task<object?> QueryAsync(string sql)
    {
        var settings = DatabaseUrl.Parse($"{deployment.Database.Url}&connect_timeout=120");
        settings.Pooling = false;
        await using var connection = new NpgsqlConnection(settings.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }
}
