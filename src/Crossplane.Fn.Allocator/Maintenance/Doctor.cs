using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>Examines the database, and then each zone.</summary>
public static class Doctor
{
    private const string TheDatabase = "database";

    /// <param name="pools">Its store has not been used yet, so that a repair is seen.</param>
    /// <param name="only">One pool, or null for all.</param>
    /// <param name="canary">Whether to write to each zone.</param>
    /// <param name="ct">Ends the examination.</param>
    public static async Task<List<Finding>> ExamineAsync(PoolService pools, string? only, bool canary, CancellationToken ct)
    {
        List<Finding> findings;
        try
        {
            findings = await ExamineDatabaseAsync(pools, ct);
        }
        catch (Exception e) when (StoreFailure.Is(e))
        {
            // Calls to the DNS host take turns through the database, so nothing else can be checked.
            return [new(TheDatabase, "connection", Finding.Failed, StoreFailure.Describe(e))];
        }

        if (only is null)
        {
            var unconfigured = await ZoneSurvey.UnconfiguredPoolsAsync(pools, ct);
            findings.AddRange(unconfigured.Select(pool => new Finding(pool.Name, "settings", Finding.Warning, pool.Detail)));
        }

        foreach (var pool in only is null ? pools.Settings.Pools : [only])
        {
            await ExaminePoolAsync(pools, pool, canary, findings, ct);
        }

        return findings;
    }

    private static async Task<List<Finding>> ExamineDatabaseAsync(PoolService pools, CancellationToken ct)
    {
        var schema = new Finding(TheDatabase, "connection", Finding.Ok, "It answers, and its schema is current.");
        pools.Database.Repaired += parts => schema = schema with
        {
            Result = Finding.Warning,
            Detail = $"It answers. Its schema had lost {string.Join(", ", parts)}, and has been repaired.",
        };

        await using var connection = await pools.Database.OpenToReadAsync(ct);
        if (connection.Schema.WhyReadOnly is { } why)
        {
            schema = schema with { Result = Finding.Warning, Detail = $"It answers, but no name can be changed: {why}." };
        }

        var route = await connection.IsThroughPoolerAsync(ct)
            ? "The connection goes through a pooler. Session mode and transaction mode both work."
            : "The connection is direct.";
        return [schema, new(TheDatabase, "pooler", Finding.Ok, route)];
    }

    private static async Task ExaminePoolAsync(
        PoolService pools, string pool, bool canary, List<Finding> findings, CancellationToken ct)
    {
        try
        {
            await using (var session = await pools.Zones.TryOpenToReadAsync(
                pool, stall => findings.Add(new(pool, "lock", Finding.Failed, stall.Detail)), ct))
            {
                if (session is null)
                {
                    return;
                }

                findings.AddRange(await ZoneExamination.RunAsync(session, ct));
            }

            if (canary)
            {
                findings.AddRange(await new Canary(pools, pool).RunAsync(ct));
            }
        }
        catch (DnsException e)
        {
            findings.Add(new(pool, e.Problem.Kind == DnsProblemKind.WrongMode ? "mode" : "access", Finding.Failed, e.Message));
        }
    }
}
