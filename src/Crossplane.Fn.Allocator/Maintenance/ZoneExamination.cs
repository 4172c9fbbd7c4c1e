using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>The doctor's findings about one zone: the credentials, the room left, and each name, both ways.</summary>
internal static class ZoneExamination
{
    public static async Task<List<Finding>> RunAsync(ZoneSession session, CancellationToken ct)
    {
        var (pool, host) = (session.Pool, session.Host.Traits.Name);
        var zone = await session.ReadSteadyAsync(ct);
        var rows = await session.Ledger.LoadAsync(subdomains: null, ct);
        var plan = session.Plan(zone, rows.Select(row => row.ToDesiredName()));
        var survey = await ZoneSurvey.RunAsync(session.Lock.Connection, pool, plan, session.Rules, ct);
        var harm = await RewriteCheck.RunAsync(session, zone, ct);

        var stored = rows.ToDictionary(row => row.Name.Subdomain, row => row.Problem);
        var troubled =
            from name in plan.Names
            let problem = name.Problem ?? (name.HasChanges ? stored[name.Subdomain] : null)
            where problem is not null
            select new Finding($"{name.Subdomain}.{pool}", "records", Finding.Failed, problem.Detail);
        return
        [
            new(pool, "access", Finding.Ok, $"{host} accepts the credentials."),
            new(pool, "mode", Finding.Ok, $"{host} holds the zone, with {zone.Records.Count} records."),
            Room(zone, plan, session.Rules),
            Records(pool, plan),
            Store(pool, survey),
            .. harm is null ? [] : new[] { new Finding(pool, "rewrites", Finding.Failed, harm) },
            .. Warnings(zone, session.Rules),
            .. troubled,
            .. survey.LostNames.Select(lost => new Finding(lost.Name, "store", Finding.Failed, lost.Detail)),
            .. survey.Notes.Select(note => new Finding(note.Name, "records", Finding.Warning, note.Detail)),
        ];
    }

    private static Finding Room(Zone zone, ZonePlan plan, PoolRules rules)
    {
        if (rules.RecordLimit is not { } limit)
        {
            return new(zone.Domain, "room", Finding.Ok, "There is no limit.");
        }

        var free = limit - zone.CountBelowApex() - plan.Names.Sum(name => name.Growth);
        var needed = rules.Layout.RecordCount;
        if (free >= needed)
        {
            return new(zone.Domain, "room", Finding.Ok, $"Names that still fit: {free / needed}.");
        }

        var full = DnsProblem.ZoneFull(zone.Domain, rules, plan.OtherRecords, needed);
        return new(zone.Domain, "room", Finding.Warning, full.Detail);
    }

    private static Finding Records(string pool, ZonePlan plan)
    {
        var behind = plan.Names.Count(name => !name.IsDone);
        if (behind == 0)
        {
            return new(pool, "records", Finding.Ok, $"The zone has the records of every name in the store: {plan.Names.Count}.");
        }

        var detail = $"Names whose records are not as the store says: {behind}. 'pool plan' shows them.";
        return new(pool, "records", Finding.Warning, detail);
    }

    private static Finding Store(string pool, ZoneSurvey survey)
    {
        var others = survey.OthersNames is [] ? "" : $" {survey.DescribeOthers()}";
        return survey.LostNames is []
            ? new(pool, "store", Finding.Ok, $"The zone shows no allocation that the store lacks.{others}")
            : new(
                pool,
                "store",
                Finding.Failed,
                $"Allocations that are in the zone and not in the store: {survey.LostNames.Count}. The store is empty or "
                + $"older than the zone, or another one shares the zone. See docs/how-to/recover-the-pool.md.{others}");
    }

    private static IEnumerable<Finding> Warnings(Zone zone, PoolRules rules)
    {
        var pool = zone.Domain;
        if (zone.Records.Count == zone.CountBelowApex())
        {
            yield return new(pool, "apex", Finding.Warning, "Add a record at the apex: Dynadot may refuse writes without one.");
        }

        if (!rules.Layout.HasBareName && zone.Records.Any(record => record.IsAt("*")))
        {
            yield return new(
                pool,
                "wildcard",
                Finding.Warning,
                $"Once a name is taken, *.{pool} no longer answers for it, and the {rules.Layout} layout gives the name "
                + "itself no address. The other layouts do.");
        }

        if (rules.Layout.IsDelegated && zone.IsSigned == false)
        {
            yield return new(
                pool,
                "dnssec",
                Finding.Warning,
                "The pool's zone is not signed, so no resolver validates its child zones. "
                + $"Run 'pdnsutil secure-zone {pool}', and give the registrar its DS record.");
        }
    }
}
