using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.Dynadot;

/// <summary>What Dynadot's two APIs have in common.</summary>
internal abstract class DynadotHost(DynadotSettings settings, int recordLimit) : IDnsHost
{
    // What REST may show beside the records. Dynadot's documents spell some of these in two ways.
    private static readonly string[] MailLists = ["email_alias_list", "email_exchange_list", "mail_exchange_list"];
    private static readonly string[] NameServerLists = ["nameserver_list", "name_server_list"];

    // Keys differ between the APIs and change when rotated, so nothing in the settings tells two accounts apart safely.
    public DnsHostTraits Traits { get; } = new("Dynadot", [settings.Key, settings.Secret])
    {
        RecordLimit = recordLimit,
        Account = settings.Url.Authority,
        Pause = settings.Pause,
        ReadsMayLag = true,
    };

    protected DynadotSettings Settings => settings;

    public abstract Task<Zone> ReadAsync(DnsChannel channel, IReadOnlySet<string>? subdomains, CancellationToken ct);

    public abstract ZoneWrite NextWrite(Zone zone, IReadOnlyList<NamePlan> changes);

    public abstract Task WriteAsync(DnsChannel channel, Zone zone, ZoneWrite write, CancellationToken ct);

    /// <summary>Overwrites the zone, which was read as <paramref name="current"/> and must have been saved.</summary>
    public Task ReplaceAsync(DnsChannel channel, Zone current, Zone wanted, CancellationToken ct)
    {
        EnsureReplaceable(current);
        return OverwriteAsync(channel, wanted, ct);
    }

    public static void EnsureReplaceable(Zone zone)
    {
        if (zone.MayBeCutShort)
        {
            throw new DnsException(
                DnsProblemKind.Refused,
                $"{zone.Domain} was not rewritten: it shows {RecordLayout.DynadotRecordLimit} records, where Dynadot's reads "
                + "stop, so a rewrite could lose others. Delete a record in Dynadot's control panel, or use DYNADOT_API=rest.");
        }

        if (zone.HasMailSettings)
        {
            throw new DnsException(
                DnsProblemKind.Refused,
                $"{zone.Domain} was not rewritten: that could clear its email forwarding at Dynadot. "
                + "Make the change in Dynadot's control panel.");
        }
    }

    protected abstract Task OverwriteAsync(DnsChannel channel, Zone zone, CancellationToken ct);

    /// <summary>Errors come as JSON under any HTTP status, so the status counts only where the body says nothing.</summary>
    protected static async Task<T> ParseAsync<T>(HttpStatusCode status, Stream body, JsonTypeInfo<T> shape, CancellationToken ct)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync(body, shape, ct) ?? throw new JsonException();
        }
        catch (JsonException) when (status != HttpStatusCode.OK)
        {
            throw DynadotErrors.OfStatus(status);
        }
    }

    protected Zone ZoneOf(string pool, List<DnsRecord> records, int? ttl, Dictionary<string, JsonElement>? unknown)
    {
        // Dynadot leaves an empty list out, so records under a field that we do not know would read as no records.
        var lists = (unknown ?? []).Where(field => HoldsItems(field.Value)).Select(field => field.Key).ToList();
        if (lists.Except(MailLists).Except(NameServerLists).FirstOrDefault() is { } strange)
        {
            throw new DnsException(
                DnsProblemKind.Unreadable,
                $"Dynadot's reply is not in the documented form: its field {DnsClient.Quote(strange, Traits)} may hold records.");
        }

        // A write without the zone's TTL would reset it.
        if (ttl is null && records.Count > 0)
        {
            throw DynadotErrors.Unreadable();
        }

        var zone = new Zone(pool, records, ttl) { HasMailSettings = lists.Exists(MailLists.Contains) };
        return zone with { MayBeCutShort = zone.CountBelowApex() >= RecordLayout.DynadotRecordLimit };
    }

    protected static int TtlOf(Zone zone) => zone.Ttl ?? 300;

    protected static DnsRecord RecordOf(string? host, string? type, string? value, string? value2, bool atApex) =>
        string.IsNullOrEmpty(type) || value is null || string.IsNullOrEmpty(host) != atApex
            ? throw DynadotErrors.Unreadable()
            : new DnsRecord(host ?? "", type, value, value2);

    private static bool HoldsItems(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.GetArrayLength() > 0,
        JsonValueKind.Object => value.GetPropertyCount() > 0,
        _ => false,
    };
}
