using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>A zone whose lock is held until this is disposed.</summary>
internal sealed record ZoneSession(
    IDnsHost Host, DnsChannel Channel, ZoneLock Lock, ZoneLedger Ledger, PoolRules Rules, Action OnClosed) : IAsyncDisposable
{
    private const int MostRereads = 4;

    public string Pool => Lock.Pool;

    public async Task<Zone> ReadAsync(IReadOnlySet<string>? subdomains, CancellationToken ct)
    {
        await Lock.WaitUntilIdleAsync(ct);
        return await Host.ReadAsync(Channel, subdomains, ct);
    }

    /// <summary>Reads until two reads in a row agree, where one alone may be out of date.</summary>
    public async Task<Zone> ReadSteadyAsync(CancellationToken ct)
    {
        var zone = await ReadAsync(null, ct);
        if (!Host.Traits.ReadsMayLag)
        {
            return zone;
        }

        for (var rereads = 0; rereads < MostRereads; rereads++)
        {
            var before = zone;
            zone = await ReadAsync(null, ct);
            if (zone.SameAs(before))
            {
                return zone;
            }
        }

        throw new DnsException(DnsProblemKind.Unreadable, $"{Pool} differs at every read.");
    }

    public async Task<List<DesiredName>> DesiredNamesAsync(CancellationToken ct) =>
        (await Ledger.LoadAsync(subdomains: null, ct)).ConvertAll(row => row.ToDesiredName());

    public ZonePlan Plan(Zone zone, IEnumerable<DesiredName> desiredNames) => ZonePlan.For(zone, desiredNames, Rules);

    public ValueTask DisposeAsync()
    {
        OnClosed();
        return Lock.DisposeAsync();
    }
}
