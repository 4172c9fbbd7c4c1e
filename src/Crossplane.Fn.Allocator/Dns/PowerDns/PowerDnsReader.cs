using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Text;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.PowerDns;

/// <summary>Reads one pool's zone and the zones below it, and remembers what lets it read less.</summary>
internal sealed class PowerDnsReader(PowerDnsSettings settings, string pool, IReadOnlyList<string> pools)
{
    /// <summary>The account of each zone that a pool creates.</summary>
    public const string Mark = "provider-dynadot";

    // Searching for one name takes about as long as reading this many records of a whole zone.
    private const int RecordsPerSearch = 500;

    // However large the zone is, more searches than these take longer than reading all of it.
    private const int MostSearches = 16;
    private const int MostHits = 1000;

    private HashSet<DnsRecord> lastRead = [];
    private int size;
    private bool? isSearchable;

    /// <summary>The zone's kind at its last whole read.</summary>
    public string Kind { get; private set; } = "Native";

    private JsonTypeInfo<PowerDnsZone> ZoneShape => field ??= new PowerDnsJson(
        new JsonSerializerOptions(PowerDnsJson.Default.Options) { Converters = { new RecordsConverter(RecordOf) } }).PowerDnsZone;

    public async Task<Zone> ReadAsync(PowerDnsApi api, IReadOnlySet<string>? subdomains, CancellationToken ct)
    {
        var zone = subdomains is null
            ? await ReadWholeAsync(api, ct)
            : (await TrySearchAsync(api, subdomains, ct) ?? await ReadWholeAsync(api, ct)).Under(subdomains);
        var children = new List<ChildZone>();
        foreach (var child in zone.Children)
        {
            var mayBeOurs = Subdomain.IsValid(child.Host) && !pools.Contains($"{child.Host}.{pool}");
            children.Add(mayBeOurs ? await TryReadChildAsync(api, child, ct) : child);
        }

        return zone with { Children = children };
    }

    private async Task<Zone> ReadWholeAsync(PowerDnsApi api, CancellationToken ct)
    {
        size = 0;
        var listed = await api.ListZonesAsync(ct) ?? throw NoServer();
        var zone = Usable(await api.FindZoneAsync(pool, ZoneShape, ct));
        var records = zone.Records.ToList();
        size = records.Count + listed.Count;
        Kind = zone.Kind;
        lastRead = new(records);
        return new Zone(pool, records) { Children = ChildrenAmong(listed.Select(other => other.Name)), IsSigned = zone.Dnssec };
    }

    /// <summary>Null where a whole read is cheaper, or the only one to be trusted.</summary>
    private async Task<Zone?> TrySearchAsync(PowerDnsApi api, IReadOnlySet<string> subdomains, CancellationToken ct)
    {
        var isCheaper = subdomains.Count <= MostSearches && subdomains.Count * RecordsPerSearch < size;
        if (!isCheaper || !await IsSearchableAsync(api, ct))
        {
            return null;
        }

        var hits = new List<SearchHit>();
        foreach (var subdomain in subdomains)
        {
            var found = await api.SearchAsync($"*{subdomain}.{pool}", MostHits, ct);
            if (found.Count >= MostHits)
            {
                return null;
            }

            hits.AddRange(found.Where(hit => Subdomain.Of(HostOf(hit.Name)) == subdomain));
        }

        var records = hits
            .Where(hit => hit.ObjectType == "record" && $"{pool}.".Equals(hit.Zone, StringComparison.OrdinalIgnoreCase))
            .Select(hit => new DnsRecord(HostOf(hit.Name), hit.Type!, hit.Content!) { Ttl = hit.Ttl, Disabled = hit.Disabled });
        var zones = hits.Where(hit => hit.ObjectType == "zone").Select(hit => hit.Name);
        return new Zone(pool, [.. records]) { Children = ChildrenAmong(zones) };
    }

    /// <summary>A backend that cannot search finds nothing, which would read as an empty zone.</summary>
    private async Task<bool> IsSearchableAsync(PowerDnsApi api, CancellationToken ct)
    {
        try
        {
            return isSearchable ??= (await api.SearchAsync(pool, MostHits, ct)).Exists(hit => hit.Type == "SOA");
        }
        catch (DnsException e) when (!e.IsTransient)
        {
            isSearchable = false;
            return false;
        }
    }

    /// <summary>One malformed record makes a child zone unreadable. That must block its name only, and not the pool.</summary>
    private async Task<ChildZone> TryReadChildAsync(PowerDnsApi api, ChildZone child, CancellationToken ct)
    {
        try
        {
            return await ReadChildAsync(api, child, ct);
        }
        catch (DnsException e) when (e.MayBeAboutOneName)
        {
            var name = $"{child.Host}.{pool}";
            var detail = $"The zone {name} cannot be read. {e.Message} Run 'pdnsutil check-zone {name}'.";
            return child with { Failure = new(DnsProblemKind.Refused, detail) };
        }
    }

    private async Task<ChildZone> ReadChildAsync(PowerDnsApi api, ChildZone child, CancellationToken ct)
    {
        var name = $"{child.Host}.{pool}";
        if (await api.FindZoneAsync(name, ZoneShape, ct) is not { IsPrimary: true, ReachesSecondaries: true } zone)
        {
            return child;
        }

        bool IsApexNameServer(DnsRecord record) => record.IsAt(child.Host) && record.IsType("NS");

        var nameServers = zone.Records.Where(record => IsApexNameServer(record) && !record.Disabled);
        var records = zone.Records.Where(record => !IsApexNameServer(record) && !record.IsType("SOA"));
        var keys = zone.Dnssec ? await api.ListKeysAsync(name, ct) : [];
        return child with
        {
            IsWritable = true,
            IsMarked = zone.Account == Mark,
            Records = [.. records.Select(record => record with { IsInChildZone = true })],
            NameServers = [.. nameServers.Select(record => record.Value)],
            KeyDigests = [.. keys.Where(key => key.Active && key.Published).SelectMany(key => key.Ds ?? [])],
        };
    }

    private PowerDnsZone Usable(PowerDnsZone? zone) => zone switch
    {
        null => throw new DnsException(
            DnsProblemKind.WrongMode,
            $"PowerDNS has no zone {pool}. Create it with 'pdnsutil create-zone {pool}' and "
            + $"'pdnsutil set-meta {pool} SOA-EDIT-API DEFAULT'."),
        { IsPrimary: false } => throw new DnsException(
            DnsProblemKind.WrongMode,
            $"This PowerDNS is not the primary for {pool}. Point PDM_PDNS_BASE_URL at the one that is."),
        { ReachesSecondaries: false } => throw new DnsException(
            DnsProblemKind.Refused,
            $"PowerDNS would not raise the serial of {pool}, so its secondaries would miss every change. "
            + $"Run 'pdnsutil set-meta {pool} SOA-EDIT-API DEFAULT'."),
        _ => zone,
    };

    private DnsException NoServer() => new(
        DnsProblemKind.Refused,
        settings.Url.AbsolutePath.Contains("/api/", StringComparison.Ordinal)
            ? "PDM_PDNS_BASE_URL leads to no PowerDNS API. Leave out /api/v1 and what follows it, which the pool adds."
            : "PDM_PDNS_BASE_URL and PDM_PDNS_SERVER_ID lead to no PowerDNS API. Check both, and that the server has api=yes.");

    /// <summary>A pass still holds one read while it makes the next, so the two share their equal records.</summary>
    private DnsRecord RecordOf(Rrset rrset, RrsetRecord member)
    {
        var record = new DnsRecord(HostOf(rrset.Name), SharedText.Of(rrset.Type), SharedText.Of(member.Content))
        {
            Ttl = rrset.Ttl,
            Disabled = member.Disabled,
        };
        return lastRead.TryGetValue(record, out var same) ? same : record;
    }

    private List<ChildZone> ChildrenAmong(IEnumerable<string> zones) =>
    [
        .. zones.Select(zone => HostOf(zone).ToLowerInvariant())
            .Where(host => host != "")
            .Distinct()
            .Select(host => new ChildZone(host)),
    ];

    /// <summary>Empty at the apex, and outside the pool.</summary>
    private string HostOf(string name) =>
        name.EndsWith($".{pool}.", StringComparison.OrdinalIgnoreCase) ? name[..^(pool.Length + 2)] : "";
}
