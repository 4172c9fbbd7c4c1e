using System.Security.Cryptography;
using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Dns.Dynadot;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>
/// Settles what a DNS host's documents leave open, by taking a throwaway name through its life. It is an ordinary allocation,
/// so whatever an interrupted run leaves shows in 'pool list' and goes with 'pool release'.
/// </summary>
internal sealed class Canary(PoolService pools, string pool)
{
    private const string Creator = "pool doctor";

    private readonly PoolName name = new(pool, $"canary-{RandomNumberGenerator.GetHexString(8, lowercase: true)}");
    private readonly List<Finding> findings = [];

    public async Task<List<Finding>> RunAsync(CancellationToken ct)
    {
        var before = await ReadOthersAsync(ct);
        var (reserved, refusal) = await pools.Reservations.ReserveAsync(name, Creator, Creator, ct);
        if (reserved is null)
        {
            return [new(pool, "canary publish", Finding.Failed, refusal!.Detail)];
        }

        try
        {
            if (await PointAsync("publish", reserved, "192.0.2.1", "Its records were stored, the wildcard too.", ct))
            {
                await ProbeRepeatedWriteAsync(ct);
                await PointAsync("move", reserved, "192.0.2.2", "A new address replaced the old one.", ct);
            }
        }
        finally
        {
            await pools.Reservations.ReleaseAsync(name, new Release(), Creator, CancellationToken.None);
        }

        await pools.ConvergeAsync(pool, isSweep: false, ct);
        var left = await pools.Store.FindAsync(name, ct);
        Add("release", left is null ? null : $"{name} still has records. {left.Problem?.Detail}", "Its records are gone.");

        var after = await ReadOthersAsync(ct);
        var harm = $"The TTL or other records changed meanwhile. Missing: {string.Join("; ", before.Without(after.Records))}.";
        Add("other records", after.SameAs(before) ? null : harm, "They and the TTL are as they were.");
        return findings;
    }

    private async Task<bool> PointAsync(string step, Allocation reserved, string address, string success, CancellationToken ct)
    {
        var commitment = new Commitment(reserved.Token.ToString(), new Addresses(address));
        var (_, refusal, _) = await pools.Reservations.CommitAsync(name, commitment, Creator, ct);
        await pools.ConvergeAsync(pool, isSweep: false, ct);
        var row = await pools.Store.FindAsync(name, ct);
        if (DynadotErrors.SawNoRecords(row?.Problem))
        {
            await TryOtherListFieldAsync(ct);
            row = await pools.Store.FindAsync(name, ct);
        }

        var failure = refusal?.Detail ?? WhyUnpublished(row);
        Add(step, failure, success);
        return failure is null;
    }

    private static string? WhyUnpublished(Allocation? row) =>
        row is { IsPublished: true } ? null : row?.Problem?.Detail ?? "It was not published.";

    /// <summary>
    /// The wrong field makes a write look empty. Trying one is safe only here, where the account has just refused such a write:
    /// another account might carry it out.
    /// </summary>
    private async Task TryOtherListFieldAsync(CancellationToken ct)
    {
        await using var session = await pools.Zones.OpenAsync(pool, ct);
        var account = session.Channel.Account;
        var other = await account.ListFieldAsync(ct) == DynadotRest.OlderListField
            ? DynadotRest.DocumentedListField
            : DynadotRest.OlderListField;
        account.ListFieldOnTrial = other;
        await pools.PassAsync(session, isSweep: true, onWritten: null, ct);

        var works = await FindAsync(session, ct) is { IsPublished: true };
        if (works)
        {
            await account.KeepListFieldAsync(ct);
        }

        Add(
            "field",
            works ? null : $"The records were not stored under the name {other} either. Try DYNADOT_API=legacy.",
            $"The account takes records under the name {other}. Every process on this store uses that from now on.");
    }

    private async Task<Allocation?> FindAsync(ZoneSession session, CancellationToken ct) =>
        (await session.Ledger.LoadAsync(new HashSet<string> { name.Subdomain }, ct)).SingleOrDefault();

    private async Task ProbeRepeatedWriteAsync(CancellationToken ct)
    {
        await using var session = await pools.Zones.OpenAsync(pool, ct);
        var zone = await session.ReadSteadyAsync(ct);

        // Only Dynadot, which has a limit, appends and so can double a record. The copy needs room.
        var isWorthProbing = session.Host.Traits.RecordLimit is { } limit && zone.CountBelowApex() < limit;
        if (!isWorthProbing || await FindAsync(session, ct) is not { } row)
        {
            return;
        }

        var record = row.LastPublished!.RecordsOf(name.Subdomain).Last();
        try
        {
            var again = new NamePlan(row.ToDesiredName(), row.LastPublished) { Add = [record] };
            await session.Host.WriteAsync(session.Channel, zone, new ZoneWrite([again]), ct);
            var copies = (await session.ReadSteadyAsync(ct)).Records.Count(record.Matches);
            Add("repeat", null, copies > 1 ? "A repeated record is stored twice." : "A repeated record is ignored.");
        }
        catch (DnsException e)
        {
            Add("repeat", e.IsTransient ? e.Message : null, $"A repeated record is refused. {e.Message}");
        }
    }

    /// <summary>The zone without the pool's records, and without the SOA, whose serial counts writes.</summary>
    private async Task<Zone> ReadOthersAsync(CancellationToken ct)
    {
        await using var session = await pools.Zones.OpenAsync(pool, ct);
        var zone = await session.ReadSteadyAsync(ct);
        var desired = await session.DesiredNamesAsync(ct);
        var delegated = desired.Where(held => held.Written.Any(set => set.Layout.IsDelegated))
            .Select(held => held.Subdomain)
            .ToHashSet();
        var others = SavedZone.Of(zone, desired).OtherRecords();
        return zone with { Records = others.FindAll(record => !record.IsType("SOA") && !delegated.Contains(record.Host)) };
    }

    private void Add(string step, string? failure, string success) =>
        findings.Add(new(pool, $"canary {step}", failure is null ? Finding.Ok : Finding.Failed, failure ?? success));
}
