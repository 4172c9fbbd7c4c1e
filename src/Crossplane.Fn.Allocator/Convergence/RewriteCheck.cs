using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Dns.Dynadot;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>
/// Compares a zone with its unverified snapshots, whichever process took them. Nothing is put back unasked: a person may have
/// deleted the record on purpose.
/// </summary>
internal static class RewriteCheck
{
    /// <summary>Verifies the snapshots from which the zone has lost nothing, and describes the harm to the others.</summary>
    public static async Task<string?> RunAsync(ZoneSession session, Zone zone, CancellationToken ct)
    {
        if (session.Host is not DynadotHost)
        {
            return null;
        }

        var connection = session.Lock.Connection;
        var snapshots = await ZoneSnapshots.UnverifiedAsync(connection, session.Pool, ct);
        if (snapshots.Exists(snapshot => zone.WithPlainTypes().SameAs(snapshot.Content.Zone.WithPlainTypes())))
        {
            // Either the rewrite had no effect, or this read is from before it and cannot show what was lost.
            zone = await session.ReadAsync(null, ct);
        }

        var harms = new List<string>();
        foreach (var snapshot in snapshots)
        {
            var harm = HarmTo(snapshot, zone);
            if (harm is not null)
            {
                harms.Add(harm);
            }

            if (session.Lock.MayWrite)
            {
                await (harm is null
                    ? ZoneSnapshots.MarkVerifiedAsync(connection, snapshot.Id, ct)
                    : ZoneSnapshots.RecordHarmAsync(connection, snapshot.Id, harm, ct));
            }
        }

        return Join(harms);
    }

    /// <summary>The harm that the last comparison found, without a call to the DNS host.</summary>
    public static async Task<string?> KnownHarmAsync(Database database, IDnsHost host, string pool, CancellationToken ct)
    {
        if (host is not DynadotHost)
        {
            return null;
        }

        await using var connection = await database.OpenToReadAsync(ct);
        var snapshots = await ZoneSnapshots.UnverifiedAsync(connection, pool, ct);
        return Join([.. snapshots.Select(snapshot => snapshot.Harm).OfType<string>()]);
    }

    private static string? Join(List<string> harms) => harms is [] ? null : string.Join(' ', harms);

    private static string? HarmTo(ZoneSnapshot snapshot, Zone zone)
    {
        var others = new Zone(zone.Domain, snapshot.Content.OtherRecords());
        var lost = others.WithPlainTypes().Without(zone.WithPlainTypes().Records);
        var hasTtlChanged = zone.Records is not [] && zone.Ttl != snapshot.Content.Zone.Ttl;
        if (lost is [] && !hasTtlChanged)
        {
            return null;
        }

        var what = lost is [] ? "its TTL has changed" : $"these records are missing: {string.Join("; ", lost)}";
        return $"After {zone.Domain} was rewritten, {ForeignText.Printable(what)}. "
            + $"To put it back, run 'provider-dynadot pool restore {zone.Domain} --snapshot {snapshot.Id}'; "
            + "add --dismiss to leave the zone as it is.";
    }
}
