using System.Net;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.Dynadot;

/// <summary>
/// API3, which can remove a record only by rewriting the zone. A zone that fills a read cannot be rewritten safely, so the last
/// place is left free: otherwise no name could ever be released again.
/// </summary>
internal sealed class DynadotLegacy(DynadotSettings settings) : DynadotHost(settings, RecordLayout.DynadotRecordLimit - 1)
{
    // Servers commonly stop at 8 KB, and the key and the command need some of that.
    private const int LongestAppend = 7600;

    private static readonly string[] WritableTypes = ["A", "AAAA", "CNAME", "FORWARD", "TXT", "MX", "STEALTH", "EMAIL", "SRV"];

    public override Task<Zone> ReadAsync(DnsChannel channel, IReadOnlySet<string>? subdomains, CancellationToken ct) =>
        channel.ReadAsync(
            () => Request("get_dns", channel.Pool, ""),
            async (status, body, token) =>
                ZoneOf(channel.Pool, await CheckAsync(status, body, reply => reply.GetDnsResponse, token)),
            ct);

    public override ZoneWrite NextWrite(Zone zone, IReadOnlyList<NamePlan> changes)
    {
        if (changes.Where(name => name.Remove.Count + name.Superseded.Count > 0).ToList() is [_, ..] rewrites)
        {
            return new ZoneWrite(rewrites, ReplacesZone: true);
        }

        var count = changes.Count;
        while (count > 1 && Parameters(changes.Take(count).SelectMany(name => name.Add), zone).Length > LongestAppend)
        {
            count--;
        }

        return new ZoneWrite([.. changes.Take(count)]);
    }

    public override Task WriteAsync(DnsChannel channel, Zone zone, ZoneWrite write, CancellationToken ct) =>
        write.ReplacesZone
            ? ReplaceAsync(channel, zone, zone with { Records = [.. zone.Without(write.Removals()), .. write.Additions()] }, ct)
            : SetDnsAsync(channel, Parameters(write.Additions(), zone) + "&add_dns_to_current_setting=1", ct);

    protected override Task OverwriteAsync(DnsChannel channel, Zone zone, CancellationToken ct)
    {
        if (zone.Records.FirstOrDefault(record => !WritableTypes.Any(record.IsType)) is { } unwritable)
        {
            throw new DnsException(
                DnsProblemKind.Refused,
                $"{zone.Domain} was not rewritten: Dynadot's legacy API cannot write its {unwritable.Type.ToUpperInvariant()} "
                + "record back. Use DYNADOT_API=rest.");
        }

        // set_dns2 refuses an empty zone.
        return zone.Records.Count > 0
            ? SetDnsAsync(channel, Parameters(zone.Records, zone), ct)
            : channel.WriteAsync(
                () => Request("set_clear_domain_setting", channel.Pool, "&service=dns"),
                (status, body, token) => CheckAsync(status, body, reply => reply.SetClearDomainSettingResponse, token),
                ct);
    }

    private static string Parameters(IEnumerable<DnsRecord> records, Zone zone)
    {
        static string Pair(string name, string? value) => value is null ? "" : $"&{name}={Uri.EscapeDataString(value)}";
        static string Row(string place, DnsRecord record, int i) =>
            Pair($"subdomain{i}", record.Host == "" ? null : record.Host)
            + Pair($"{place}_record_type{i}", record.Type.ToLowerInvariant())
            + Pair($"{place}_record{i}", record.Value)
            + Pair($"{place}_recordx{i}", SecondValue(record));

        var rows = records.GroupBy(record => record.Host == "" ? "main" : "sub")
            .SelectMany(place => place.Select((record, i) => Row(place.Key, record, i)));
        return $"{string.Concat(rows)}&ttl={TtlOf(zone)}";
    }

    // A forward is written as 1 or 2, and may be read as the HTTP status that those stand for.
    private static string? SecondValue(DnsRecord record) => (record.IsType("FORWARD"), record.Value2) switch
    {
        (true, "301") => "1",
        (true, "302") => "2",
        _ => record.Value2,
    };

    private Zone ZoneOf(string pool, LegacyEnvelope reply)
    {
        if (reply.GetDns?.NameServerSettings is not { Type: { } mode } zone)
        {
            throw DynadotErrors.Unreadable();
        }

        if (!mode.Equals("Dynadot DNS", StringComparison.OrdinalIgnoreCase))
        {
            throw DynadotErrors.WrongMode(pool, mode, Traits);
        }

        // A rewrite would lose a field that we do not know.
        static IEnumerable<DnsRecord> Records(List<LegacyRecord?>? rows, bool atApex) => (rows ?? []).Select(row =>
            row is { Unknown: null }
                ? RecordOf(row.Subhost, row.RecordType, row.Value, row.Value2, atApex)
                : throw DynadotErrors.Unreadable());

        List<DnsRecord> records = [.. Records(zone.MainDomains, atApex: true), .. Records(zone.SubDomains, atApex: false)];
        return ZoneOf(pool, records, zone.Ttl, zone.Unknown);
    }

    private Task SetDnsAsync(DnsChannel channel, string parameters, CancellationToken ct) => channel.WriteAsync(
        () => Request("set_dns2", channel.Pool, parameters),
        (status, body, token) => CheckAsync(status, body, reply => reply.SetDnsResponse, token),
        ct);

    // .NET silently resends a request that has no content when its reply is lost, and here a GET is a write.
    private HttpRequestMessage Request(string command, string pool, string parameters) =>
        new(
            HttpMethod.Get,
            $"{Settings.Url}api3.json?key={Uri.EscapeDataString(Settings.Key)}&command={command}&domain={pool}{parameters}")
        {
            Content = new ByteArrayContent([]),
        };

    private async Task<LegacyEnvelope> CheckAsync(
        HttpStatusCode status, Stream body, Func<LegacyReply, LegacyEnvelope?> expected, CancellationToken ct)
    {
        var reply = await ParseAsync(status, body, LegacyJson.Default.LegacyReply, ct);
        var envelope = expected(reply) ?? reply.Response;
        var code = envelope?.ResponseCode ?? envelope?.SuccessCode ?? reply.Code;
        if (code is not (null or 0))
        {
            var text = envelope?.Error ?? envelope?.Status ?? reply.Error?.Description;
            throw DynadotErrors.OfReply(code.Value, text, Traits, isLegacy: true);
        }

        return code == 0 && status == HttpStatusCode.OK && expected(reply) is { Error: null, Status: null or "success" } success
            ? success
            : throw DynadotErrors.OfStatus(status);
    }
}
