using System.Collections.Immutable;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.PowerDns;

/// <summary>PowerDNS Authoritative. A name's records in one zone change together, in one atomic call.</summary>
internal sealed class PowerDnsHost(PowerDnsSettings settings, ImmutableArray<string> pools, ImmutableArray<string> nameServers)
    : IDnsHost
{
    // The server goes over the whole zone after each PATCH, so they are as large as its default limit of 2 MB safely allows.
    private const int BytesPerPatch = 1_900_000;
    private const int BytesPerRrset = 140;

    private readonly Dictionary<string, PowerDnsReader> readers =
        pools.ToDictionary(pool => pool, pool => new PowerDnsReader(settings, pool, pools));

    public DnsHostTraits Traits { get; } = new("PowerDNS", [settings.Key]);

    public Task<Zone> ReadAsync(DnsChannel channel, IReadOnlySet<string>? subdomains, CancellationToken ct) =>
        readers[channel.Pool].ReadAsync(new PowerDnsApi(settings, Traits, channel), subdomains, ct);

    public ZoneWrite NextWrite(Zone zone, IReadOnlyList<NamePlan> changes) => new(changes);

    /// <summary>A child zone gets its records before it is delegated, and loses its delegation before it is deleted.</summary>
    public async Task WriteAsync(DnsChannel channel, Zone zone, ZoneWrite write, CancellationToken ct)
    {
        var api = new PowerDnsApi(settings, Traits, channel);
        var rrsets = new RrsetBuilder(zone, write);

        // The names for which something may have been stored, should a later call fail.
        var touched = new HashSet<string>();
        try
        {
            foreach (var name in write.Names.Where(name => name.ChildZone != ChildZoneChange.Delete))
            {
                var inChild = rrsets.After(name, inChildZone: true).ToList();
                if (name.ChildZone == ChildZoneChange.Create)
                {
                    await CreateAsync(api, name.Subdomain, zone.Domain, inChild, touched, ct);
                }
                else
                {
                    await api.PatchAsync($"{name.Subdomain}.{zone.Domain}", inChild, ct);
                }

                if (inChild is not [])
                {
                    touched.Add(name.Subdomain);
                }
            }

            foreach (var names in write.Names.Chunk(NamesPerPatch(write, zone)))
            {
                var patch = names.SelectMany(name => rrsets.GuardFor(name).Concat(rrsets.After(name, inChildZone: false)));
                await api.PatchAsync(zone.Domain, patch, ct);
                touched.UnionWith(names.Select(name => name.Subdomain));
            }

            foreach (var name in write.Names.Where(name => name.ChildZone == ChildZoneChange.Delete))
            {
                await api.DeleteZoneAsync($"{name.Subdomain}.{zone.Domain}", ct);
            }
        }
        catch (DnsException e) when (!e.IsTransient)
        {
            e.Unwritten = [.. write.Names.Where(name => !touched.Contains(name.Subdomain))];
            throw;
        }
    }

    private static int NamesPerPatch(ZoneWrite write, Zone zone)
    {
        const int Guards = 2;
        var rrsets = Guards + write.Names.Max(name => name.Add.Count + name.Removals.Count());
        var longestName = write.Names.Max(name => name.Subdomain.Length);
        return Math.Max(1, BytesPerPatch / (rrsets * (BytesPerRrset + zone.Domain.Length + longestName)));
    }

    private async Task CreateAsync(
        PowerDnsApi api, string subdomain, string pool, List<Rrset> rrsets, HashSet<string> touched, CancellationToken ct)
    {
        var name = $"{subdomain}.{pool}.";

        // The server's default SOA names a host that does not exist.
        var soa = new Rrset(name, "SOA", 3600, [new($"{nameServers[0]} hostmaster.{pool}. 1 10800 3600 604800 300")]);
        try
        {
            var child = new NewZone(
                name, readers[pool].Kind, PowerDnsReader.Mark, nameServers, [soa, .. rrsets], Dnssec: true, ApiRectify: true);
            await api.CreateZoneAsync(child, ct);
        }
        catch (DnsException e) when (e.Problem.Kind != DnsProblemKind.Conflict)
        {
            // A server that cannot sign the zone says so after it has created it.
            touched.Add(subdomain);
            throw;
        }
    }
}
