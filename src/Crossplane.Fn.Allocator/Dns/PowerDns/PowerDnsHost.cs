using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.PowerDns;

/// <summary>The PowerDNS Authoritative HTTP API. A name's records change together, in one atomic PATCH.</summary>
internal sealed class PowerDnsHost(PowerDnsSettings settings) : IDnsHost
{
    private const int Ttl = 300;

    // The server goes over the whole zone after each PATCH, so they are as large as its default limit of 2 MB safely allows.
    private const int BytesPerPatch = 1_500_000;

    // Reading one name's hosts takes about as long as reading this many records of a whole zone.
    private const int RecordsPerName = 500;

    // The size of each zone at its last whole read, if it may be read host by host.
    private readonly ConcurrentDictionary<string, int> sizes = new();

    public DnsHostTraits Traits { get; } = new("PowerDNS", [settings.Key]);

    public async Task<Zone> ReadAsync(DnsChannel channel, IReadOnlyCollection<string>? subdomains, CancellationToken ct)
    {
        if (subdomains is not null && subdomains.Count * RecordsPerName < sizes.GetValueOrDefault(channel.Pool))
        {
            return await ReadHostByHostAsync(channel, subdomains, ct);
        }

        // Reads of a single host leave out disabled records, which a write would then destroy.
        var records = await GetAsync(channel, "", ct);
        sizes[channel.Pool] = records.Exists(record => record.Disabled) ? 0 : records.Count;
        return new Zone(channel.Pool, records);
    }

    public ZoneWrite NextWrite(Zone zone, IReadOnlyList<NamePlan> changes) => new(changes);

    public async Task WriteAsync(DnsChannel channel, Zone zone, ZoneWrite write, CancellationToken ct)
    {
        var existing =
            zone.Records.Where(record => record.IsType("A")).ToLookup(record => record.Host, StringComparer.OrdinalIgnoreCase);

        // A name touches at most seven groups, each with its own name and about 150 bytes more.
        var bytesPerName = 7 * (150 + zone.Domain.Length + write.Names.Max(name => name.Subdomain.Length));
        foreach (var names in write.Names.Chunk(BytesPerPatch / bytesPerName))
        {
            var patch = new PowerDnsPatch([.. names.SelectMany(name => GroupsAfter(name, existing, zone.Domain))]);
            var json = JsonSerializer.Serialize(patch, PowerDnsJson.Default.PowerDnsPatch);
            await channel.WriteAsync(
                () => Request(HttpMethod.Patch, zone.Domain, "", json),
                async (status, body, token) =>
                    status == HttpStatusCode.NoContent ? status : throw await FailureAsync(zone.Domain, status, body, token),
                ct);
        }
    }

    /// <summary>A PATCH replaces a whole group, so other people's addresses at our hosts are sent back as they were.</summary>
    private static IEnumerable<RecordGroup> GroupsAfter(NamePlan name, ILookup<string, DnsRecord> existing, string pool)
    {
        var removed = name.Removals.ToList();
        foreach (var host in name.Add.Concat(removed).Select(record => record.Host).Distinct(StringComparer.OrdinalIgnoreCase))
        {
            var members = existing[host].Except(removed).Concat(name.Add.Where(record => record.IsAt(host)))
                .Select(record => new GroupMember(record.Value, record.Disabled))
                .ToArray();
            var ttl = existing[host].FirstOrDefault()?.Ttl ?? Ttl;
            yield return new RecordGroup($"{host}.{pool}.", "A", ttl, members, members is [] ? "DELETE" : "REPLACE");
        }
    }

    private async Task<Zone> ReadHostByHostAsync(DnsChannel channel, IEnumerable<string> subdomains, CancellationToken ct)
    {
        var records = new List<DnsRecord>();
        foreach (var host in RecordLayout.All.SelectMany(layout => subdomains.SelectMany(layout.HostsOf)).Distinct())
        {
            var found = await GetAsync(channel, $"?rrset_name={Uri.EscapeDataString($"{host}.{channel.Pool}.")}", ct);
            if (!found.TrueForAll(record => record.IsAt(host)))
            {
                // An older server ignores the filter, and has just sent everything.
                return new Zone(channel.Pool, found);
            }

            records.AddRange(found);
        }

        return new Zone(channel.Pool, records);
    }

    private Task<List<DnsRecord>> GetAsync(DnsChannel channel, string query, CancellationToken ct) => channel.ReadAsync(
        () => Request(HttpMethod.Get, channel.Pool, query, null),
        async (status, body, token) => status == HttpStatusCode.OK
            ? RecordsOf(channel.Pool, await JsonSerializer.DeserializeAsync(body, PowerDnsJson.Default.PowerDnsZone, token))
            : throw await FailureAsync(channel.Pool, status, body, token),
        ct);

    private static List<DnsRecord> RecordsOf(string pool, PowerDnsZone? zone)
    {
        if ((zone ?? throw new JsonException()).Kind is not ("Native" or "Master" or "Primary"))
        {
            throw new DnsException(
                DnsProblemKind.WrongMode,
                $"This PowerDNS is not the primary for {pool}. Point PDM_PDNS_BASE_URL at the one that is.");
        }

        // Only this setting makes a PATCH raise the serial. A native zone is copied by its database, and needs none.
        if (zone is { Kind: not "Native", SoaEditApi: null or "" })
        {
            throw new DnsException(
                DnsProblemKind.Refused,
                $"PowerDNS would not raise the serial of {pool}, so its secondaries would miss every change. "
                + $"Run 'pdnsutil set-meta {pool} SOA-EDIT-API DEFAULT'.");
        }

        string HostOf(string name) =>
            name.EndsWith($".{pool}.", StringComparison.OrdinalIgnoreCase) ? name[..^(pool.Length + 2)] : "";
        return
        [
            .. zone.Rrsets.SelectMany(group => group.Records.Select(member =>
                new DnsRecord(HostOf(group.Name), group.Type, member.Content) { Ttl = group.Ttl, Disabled = member.Disabled })),
        ];
    }

    private HttpRequestMessage Request(HttpMethod method, string pool, string query, string? json)
    {
        var path = $"api/v1/servers/{Uri.EscapeDataString(settings.ServerId)}/zones/{pool}.{query}";
        var request = new HttpRequestMessage(method, new Uri(settings.Url, path));
        request.Content = json is null ? null : new StringContent(json, null, "application/json");
        request.Headers.Accept.Add(new("application/json"));
        request.Headers.TryAddWithoutValidation("X-API-Key", settings.Key);
        return request;
    }

    private async Task<DnsException> FailureAsync(string pool, HttpStatusCode status, Stream body, CancellationToken ct)
    {
        async Task<string> ReasonAsync() =>
            DnsClient.Quote((await JsonSerializer.DeserializeAsync(body, PowerDnsJson.Default.PowerDnsError, ct))?.Error, Traits);

        var answer = $"PowerDNS answered with HTTP {(int)status}";
        return status switch
        {
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                new(DnsProblemKind.Refused, $"{answer}. Check PDM_PDNS_API_KEY."),
            HttpStatusCode.NotFound => new(
                DnsProblemKind.Refused,
                $"PowerDNS has no zone {pool}. Create it with 'pdnsutil create-zone {pool}' and "
                + $"'pdnsutil set-meta {pool} SOA-EDIT-API DEFAULT', or check PDM_PDNS_BASE_URL and PDM_PDNS_SERVER_ID."),
            HttpStatusCode.UnprocessableEntity =>
                new(DnsProblemKind.Refused, $"{answer}: {await ReasonAsync()}.") { MayBeAboutOneName = true },
            HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError =>
                new(DnsProblemKind.Unavailable, $"{answer}."),
            _ => new(DnsProblemKind.Refused, $"{answer}."),
        };
    }
}
