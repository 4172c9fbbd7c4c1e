using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>Takes names that are in a zone into the store, at the addresses that they have. It writes no DNS.</summary>
public sealed class ZoneImport(PoolService pools, string pool, string actor, bool dryRun)
{
    /// <param name="subdomains">Null for every name that the store has lost, or has at another address.</param>
    /// <param name="ct">Names that are imported by then stay so.</param>
    public async Task<List<ImportResult>> RunAsync(IReadOnlyList<string>? subdomains, CancellationToken ct)
    {
        await using var session = await (dryRun ? pools.Zones.OpenToReadAsync(pool, ct) : pools.Zones.OpenAsync(pool, ct));
        var zone = await session.ReadSteadyAsync(ct);
        var rows = (await session.Ledger.LoadWithReservationsAsync(ct)).ToDictionary(row => row.Name.Subdomain);
        var plan = PlanWithoutDoubtedNames(session, zone, rows.Values);
        var found = plan.Occupants.Where(occupant => occupant.Resembles is not null).ToList();
        var chosen = subdomains ?? LostOrMoved(plan, found);

        // What each name's plan would be once it is imported.
        var asFound = found.IntersectBy(chosen, occupant => occupant.Subdomain)
            .Select(occupant => AsFound(occupant, rows.GetValueOrDefault(occupant.Subdomain)));
        var imported = session.Plan(zone, asFound).Names.ToDictionary(name => name.Subdomain);

        var releasing = plan.Names.Where(name => name.Wanted is null).Select(name => name.Subdomain).ToHashSet();
        var results = new List<ImportResult>();
        foreach (var subdomain in chosen)
        {
            var (name, row) = ($"{subdomain}.{pool}", rows.GetValueOrDefault(subdomain));
            results.Add(imported.GetValueOrDefault(subdomain) switch
            {
                _ when releasing.Contains(subdomain) => new(name, ImportResult.Refused, "It is being released."),
                null => NothingToImport(name, row),
                var after => await ImportAsync(session, name, after, row, ct),
            });
        }

        return results;
    }

    /// <summary>A name that waits for confirmation is left out, so that its records count as found.</summary>
    private static ZonePlan PlanWithoutDoubtedNames(ZoneSession session, Zone zone, IEnumerable<Allocation> rows)
    {
        var desired = rows.Where(row => row.IsActive).Select(row => row.ToDesiredName()).ToList();
        var doubted = session.Plan(zone, desired).Names
            .Where(name => name.Problem?.Kind == DnsProblemKind.Unconfirmed)
            .Select(name => name.Subdomain);
        return session.Plan(zone, desired.ExceptBy(doubted, name => name.Subdomain));
    }

    /// <summary>A name whose change is still on its way to DNS counts as neither lost nor moved.</summary>
    private static List<string> LostOrMoved(ZonePlan plan, List<Occupant> found)
    {
        var planned = plan.Names.ToDictionary(name => name.Subdomain);
        bool Differs(Occupant occupant) => planned.GetValueOrDefault(occupant.Subdomain) switch
        {
            null or { Problem: not null } => true,
            var name => name.IsDone && name.Desired.Addresses != occupant.Resembles!.Addresses,
        };

        var lost = found.Where(occupant => occupant.IsLostName && Differs(occupant)).Select(occupant => occupant.Subdomain);
        return [.. lost.Order(StringComparer.Ordinal)];
    }

    /// <summary>Records that were ours before stay so, and the next sweep removes those that are left over.</summary>
    private static DesiredName AsFound(Occupant found, Allocation? row) =>
        new(found.Subdomain, found.Resembles!.Addresses, [.. (row?.Written ?? []).Union([found.Resembles])], found.Resembles);

    private static ImportResult NothingToImport(string name, Allocation? row) => row is { IsActive: true }
        ? new(name, ImportResult.Unchanged, "The store has it, and DNS shows no other allocation of that name.")
        : new(
            name,
            ImportResult.Refused,
            "DNS has no allocation of that name: more than half of a layout's hosts must have their address.");

    private async Task<ImportResult> ImportAsync(
        ZoneSession session, string name, NamePlan after, Allocation? row, CancellationToken ct)
    {
        var addresses = after.Desired.Addresses!;
        var holder = ImportedRows.KeepsHolder(row) ? row!.Owner ?? row.CreatedBy : null;
        ImportResult Result(string result, string detail) =>
            new(name, result, detail) { Addresses = addresses.ToString(), HeldBy = holder };

        // Such a holder has never had these records, and may have taken the name only because it looked free.
        if (holder is not null && row!.LastPublished is null && row.Addresses?.V4 != addresses.V4)
        {
            return Result(
                ImportResult.Refused,
                $"Its holder asks for {row.Addresses}, and has never been published. Release it, and import it again.");
        }

        if (!dryRun && !await new ImportedRows(session.Lock, session.Ledger.Identity).TryAsync(after, row, actor, ct))
        {
            return Result(ImportResult.Refused, "Someone changed it meanwhile. Try again.");
        }

        return Result(ImportResult.Imported, after.Problem?.Detail ?? DescribeNextSweep(after));
    }

    private static string DescribeNextSweep(NamePlan after) => after.HasChanges
        ? $"The next sweep adds {after.Add.Count} and removes {after.Removals.Count()} of its records, as 'pool plan' shows."
        : "Its records are as they should be.";
}
