using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.Dynadot;

/// <summary>REST v2, which appends and deletes single records, so that no other record is ever sent.</summary>
internal sealed class DynadotRest(DynadotSettings settings) : DynadotHost(settings, RecordLayout.DynadotRecordLimit)
{
    /// <summary>The documents call a write's records this.</summary>
    public const string DocumentedListField = "dns_sub_list";

    /// <summary>REST v1 called them this, and some accounts are reported to want it still.</summary>
    public const string OlderListField = "sub_list";

    public static string Sign(string key, string secret, string path, string requestId, string body) => Convert.ToBase64String(
        HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes($"{key}\n{path}\n{requestId}\n{body}")));

    public override Task<Zone> ReadAsync(DnsChannel channel, IReadOnlySet<string>? subdomains, CancellationToken ct) =>
        channel.ReadAsync(
            () => Request(HttpMethod.Get, channel.Pool, null),
            async (status, body, token) => ZoneOf(channel.Pool, await CheckAsync(status, body, token)),
            ct);

    /// <summary>
    /// Removals come first, to make room. A name that moves gets its new records before it loses the old, if they fit.
    /// </summary>
    public override ZoneWrite NextWrite(Zone zone, IReadOnlyList<NamePlan> changes)
    {
        if (changes.Where(name => name.Add is []).ToList() is [_, ..] removals)
        {
            return new ZoneWrite(removals);
        }

        var fitsBeside = zone.CountBelowApex() + changes.Sum(name => name.Add.Count) <= Traits.RecordLimit;
        if (fitsBeside)
        {
            return new ZoneWrite(changes);
        }

        var moving = changes.Where(name => name.Superseded.Count > 0);
        return new ZoneWrite([.. moving.Select(name => name with { Add = [] })]);
    }

    public override async Task WriteAsync(DnsChannel channel, Zone zone, ZoneWrite write, CancellationToken ct)
    {
        if (write.Additions() is [_, ..] additions)
        {
            try
            {
                var append = new RestWrite(DnsMainList: [], RowsOf(additions), TtlOf(zone), AddDnsToCurrentSetting: true);
                await SendAsync(channel, HttpMethod.Post, append, ct);
                return;
            }
            catch (DnsException e)
                when (e.Message.Contains("entered twice", StringComparison.Ordinal) && write.Removals() is not [])
            {
                // This account allows a host one value, so the old one has to go first.
            }
        }

        var removal = new RestWrite(
            DnsMainList: null, RowsOf(write.Removals().Distinct()), Ttl: null, AddDnsToCurrentSetting: null);
        await SendAsync(channel, HttpMethod.Delete, removal, ct);
    }

    protected override Task OverwriteAsync(DnsChannel channel, Zone zone, CancellationToken ct)
    {
        var atApex = RowsOf(zone.Records.Where(record => record.Host == ""));
        var belowApex = RowsOf(zone.Records.Where(record => record.Host != ""));
        var replacement = new RestWrite(atApex, belowApex, TtlOf(zone), AddDnsToCurrentSetting: false);
        return SendAsync(channel, HttpMethod.Post, replacement, ct);
    }

    private static List<RestRecord> RowsOf(IEnumerable<DnsRecord> records) =>
    [
        .. records.Select(record =>
            new RestRecord(record.Host == "" ? null : record.Host, record.Type.ToLowerInvariant(), record.Value, record.Value2)),
    ];

    private Zone ZoneOf(string pool, RestReply reply)
    {
        if (reply.Data?.GlueInfo is not { GlueType: { } mode } zone)
        {
            throw DynadotErrors.Unreadable();
        }

        if (!mode.Equals("DNS", StringComparison.OrdinalIgnoreCase))
        {
            throw DynadotErrors.WrongMode(pool, mode, Traits);
        }

        static IEnumerable<DnsRecord> Records(List<RestRecord?>? rows, bool atApex) =>
            (rows ?? []).Select(row => RecordOf(atApex ? null : row?.SubHost, row?.RecordType, row?.Value, row?.Value2, atApex));

        List<DnsRecord> records = [.. Records(zone.DnsMainList, atApex: true), .. Records(zone.DnsSubList, atApex: false)];
        return ZoneOf(pool, records, zone.Ttl, zone.Unknown);
    }

    private async Task SendAsync(DnsChannel channel, HttpMethod method, RestWrite body, CancellationToken ct)
    {
        var usesOlderField = await channel.Account.ListFieldAsync(ct) == OlderListField;
        var spelled = usesOlderField ? body with { DnsSubList = null, SubList = body.DnsSubList } : body;
        await channel.WriteAsync(() => Request(method, channel.Pool, spelled), CheckAsync, ct);
    }

    private HttpRequestMessage Request(HttpMethod method, string pool, RestWrite? write)
    {
        var path = $"/restful/v2/domains/{pool}/records";
        var body = write is null ? "" : JsonSerializer.Serialize(write, RestJson.Default.RestWrite);
        var id = Guid.NewGuid().ToString();
        var request = new HttpRequestMessage(method, new Uri(Settings.Url, path)) { Content = new StringContent(body) };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.Accept.Add(new("application/json"));
        request.Headers.TryAddWithoutValidation("Authorization", $"Bearer {Settings.Key}");
        request.Headers.Add("X-Request-ID", id);
        request.Headers.Add("X-Signature", Sign(Settings.Key, Settings.Secret, path, id, body));
        return request;
    }

    private async Task<RestReply> CheckAsync(HttpStatusCode status, Stream body, CancellationToken ct) =>
        await ParseAsync(status, body, RestJson.Default.RestReply, ct) switch
        {
            { Code: 200, Error: null } reply when status == HttpStatusCode.OK => reply,
            { Code: { } code and not 200 } reply =>
                throw DynadotErrors.OfReply(code, reply.Error?.Description ?? reply.Message, Traits, isLegacy: false),
            _ => throw DynadotErrors.OfStatus(status),
        };
}
