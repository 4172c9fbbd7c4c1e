using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>Examines the database, the credentials, each zone and the room left in it.</summary>
public static class Doctor
{
    public static async Task<List<Finding>> ExamineAsync(
        PoolService pools, IEnumerable<string> chosen, bool canary, CancellationToken ct)
    {
        try
        {
            await pools.PingAsync(ct);
        }
        catch (Exception e) when (StoreFailure.Is(e))
        {
            // Calls to the DNS host take turns through the database, so nothing else can be checked.
            return [new("database", "connection", Finding.Failed, StoreFailure.Describe(e))];
        }

        List<Finding> findings = [new("database", "connection", Finding.Ok, "It answers, and its schema is current.")];
        foreach (var pool in chosen)
        {
            try
            {
                findings.AddRange(await ExamineZoneAsync(pools, pool, ct));
                findings.AddRange(canary ? await new Canary(pools, pool).FlyAsync(ct) : []);
            }
            catch (DnsException e)
            {
                findings.Add(
                    new(pool, e.Problem.Kind == DnsProblemKind.WrongMode ? "mode" : "access", Finding.Failed, e.Message));
            }
        }

        return findings;
    }

    private static async Task<List<Finding>> ExamineZoneAsync(PoolService pools, string pool, CancellationToken ct)
    {
        await using var session = await pools.Zones.OpenAsync(pool, ct);
        var zone = await session.ReadAsync(null, ct);
        var rows = await session.Ledger.LoadAsync(onlyPending: false, ct);
        var plan = session.Plan(zone, rows.Select(row => row.ToDesiredName()));
        var host = session.Host.Traits;
        var behind = plan.Names.Count(name => name.HasChanges);
        List<Finding> findings =
        [
            new(pool, "access", Finding.Ok, $"{host.Name} accepts the credentials."),
            new(pool, "mode", Finding.Ok, $"{host.Name} holds the zone, with {zone.Records.Count} records."),
            Room(session, zone, plan),
            behind == 0
                ? new(pool, "records", Finding.Ok, "No change is waiting.")
                : new(pool, "records", Finding.Warning, $"Names whose records are behind: {behind}. 'pool plan' shows them."),
        ];
        if (await RewriteCheck.RunAsync(session, zone, ct) is { } harm)
        {
            findings.Add(new(pool, "rewrites", Finding.Failed, harm));
        }

        if (zone.Records.Count == zone.CountBelowApex())
        {
            findings.Add(new(pool, "apex", Finding.Warning, "Add a record at the apex: Dynadot may refuse writes without one."));
        }

        var stored = rows.ToDictionary(row => row.Name.Subdomain, row => row.Problem);
        findings.AddRange(
            from name in plan.Names
            let problem = name.Problem ?? (name.HasChanges ? stored[name.Subdomain] : null)
            where problem is not null
            select new Finding($"{name.Subdomain}.{pool}", "records", Finding.Failed, problem.Detail));
        return findings;
    }

    private static Finding Room(ZoneSession session, Zone zone, ZonePlan plan)
    {
        if (session.Host.Traits.RecordLimit is not { } limit)
        {
            return new(zone.Domain, "room", Finding.Ok, "There is no limit.");
        }

        var free = limit - zone.CountBelowApex() - plan.Names.Sum(name => name.Growth);
        return free >= session.Layout.RecordCount
            ? new(zone.Domain, "room", Finding.Ok, $"Names that still fit: {free / session.Layout.RecordCount}.")
            : new(
                zone.Domain,
                "room",
                Finding.Warning,
                DnsProblem.ZoneFull(zone.Domain, session.Layout, limit, plan.OtherRecords).Detail);
    }
}
