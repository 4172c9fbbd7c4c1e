using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>What became of one name.</summary>
/// <param name="Name">The subdomain with its pool.</param>
/// <param name="Result">imported, unchanged or refused.</param>
/// <param name="Detail">Why, or what follows.</param>
public sealed record ImportResult(string Name, string Result, string Detail)
{
    public const string Imported = "imported";
    public const string Unchanged = "unchanged";
    public const string Refused = "refused";

    public string? Addresses { get; init; }

    /// <summary>Whoever the store had as the holder, and still has.</summary>
    public string? HeldBy { get; init; }
}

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

        // A name that waits for confirmation is left out, so that its records count as found.
        var desired = rows.Values.Where(row => row.IsActive).Select(row => row.ToDesiredName()).ToList();
        var doubted = session.Plan(zone, desired).Names.Where(IsDoubted).Select(name => name.Subdomain).ToHashSet();
        var plan = session.Plan(zone, desired.Where(name => !doubted.Contains(name.Subdomain)));

        var found = plan.Occupants.Where(occupant => occupant.Resembles is not null).ToDictionary(occupant => occupant.Subdomain);
        var planned = plan.Names.ToDictionary(name => name.Subdomain);
        bool Differs(Occupant occupant) => planned.GetValueOrDefault(occupant.Subdomain) is not { Problem: null } name
            || (name.IsDone && name.Desired.Addresses != occupant.Resembles!.Addresses);

        var chosen = subdomains ?? [.. found.Values.Where(occupant => occupant.IsLostName && Differs(occupant))
            .Select(occupant => occupant.Subdomain)
            .Order(StringComparer.Ordinal)];

        var asFound = chosen.Where(found.ContainsKey).Select(name => AsFound(found[name], rows.GetValueOrDefault(name)));
        var imported = session.Plan(zone, asFound).Names.ToDictionary(name => name.Subdomain);
        var results = new List<ImportResult>();
        foreach (var subdomain in chosen)
        {
            var (name, row) = ($"{subdomain}.{pool}", rows.GetValueOrDefault(subdomain));
            var isBeingReleased = row is { IsReleasing: true } && !doubted.Contains(subdomain);
            results.Add(
                isBeingReleased ? new(name, ImportResult.Refused, "It is being released.")
                : imported.TryGetValue(subdomain, out var after) ? await ImportAsync(session, name, after, row, ct)
                : NothingToImport(name, row));
        }

        return results;
    }

    private static bool IsDoubted(NamePlan name) => name.Problem?.Kind == DnsProblemKind.Unconfirmed;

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
        var result = new ImportResult(name, ImportResult.Refused, "") { Addresses = addresses.ToString(), HeldBy = holder };

        // Such a holder has never had these records, and may have taken the name only because it looked free.
        if (holder is not null && row!.LastPublished is null && row.Addresses?.V4 != addresses.V4)
        {
            return result with
            {
                Detail = $"Its holder asks for {row.Addresses}, and has never been published. Release it, and import it again.",
            };
        }

        if (!dryRun && !await new ImportedRows(session.Lock, session.Ledger.Identity).TryAsync(after, row, actor, ct))
        {
            return result with { Detail = "Someone changed it meanwhile. Try again." };
        }

        var detail = after.Problem?.Detail ?? (after.HasChanges
            ? $"The next sweep adds {after.Add.Count} and removes {after.Removals.Count()} of its records, as 'pool plan' shows."
            : "Its records are as they should be.");
        return result with { Result = ImportResult.Imported, Detail = detail };
    }
}
