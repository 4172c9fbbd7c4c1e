using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.Dynadot;

/// <summary>What Dynadot's two APIs have in common.</summary>
internal abstract class DynadotHost(DynadotSettings settings, int recordLimit) : IDnsHost
{
    private const string TryOtherField =
        "The account may want the records in another field. 'pool doctor --canary' finds out, and the pool then uses it.";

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

    /// <summary>
    /// Whether the account took a REST write for an empty one. The store keeps no more of a problem than its words.
    /// </summary>
    public static bool SawNoRecords(DnsProblem? problem) =>
        problem?.Detail.EndsWith(TryOtherField, StringComparison.Ordinal) == true;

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
            throw HttpFailure(status);
        }
    }

    protected static DnsException HttpFailure(HttpStatusCode status) => status switch
    {
        HttpStatusCode.OK => Unreadable(),
        HttpStatusCode.RequestUriTooLong => new(
            DnsProblemKind.Refused, "The zone is too large for a URL of Dynadot's legacy API. Use DYNADOT_API=rest."),
        HttpStatusCode.TooManyRequests => RateLimited(),
        >= HttpStatusCode.InternalServerError => new(DnsProblemKind.Unavailable, $"Dynadot answered with HTTP {(int)status}."),
        _ => new(DnsProblemKind.Refused, $"Dynadot answered with HTTP {(int)status}. Check DYNADOT_API_URL."),
    };

    protected static DnsException Unreadable() =>
        new(DnsProblemKind.Unreadable, "Dynadot sent a reply that is not in the documented form.");

    protected Zone ZoneOf(string pool, List<DnsRecord> records, int? ttl, Dictionary<string, JsonElement>? unknown)
    {
        // An empty list is left out, so a renamed one would read as empty.
        var lists = (unknown ?? []).Where(field => HoldsItems(field.Value)).Select(field => field.Key).ToList();
        if (lists.Except(MailLists).Except(NameServerLists).FirstOrDefault() is { } strange)
        {
            throw new DnsException(
                DnsProblemKind.Unreadable,
                $"Dynadot's reply is not in the documented form: its field {DnsClient.Quote(strange, Traits)} may hold records.");
        }

        // A write without the zone's TTL would reset it.
        var zone = new Zone(pool, records, ttl) { HasMailSettings = lists.Exists(MailLists.Contains) };
        return ttl is null && records.Count > 0
            ? throw Unreadable()
            : zone with { MayBeCutShort = zone.CountBelowApex() >= RecordLayout.DynadotRecordLimit };
    }

    protected static int TtlOf(Zone zone) => zone.Ttl ?? 300;

    protected static DnsRecord RecordOf(string? host, string? type, string? value, string? value2, bool atApex) =>
        string.IsNullOrEmpty(type) || value is null || string.IsNullOrEmpty(host) != atApex
            ? throw Unreadable()
            : new DnsRecord(host ?? "", type, value, value2);

    protected DnsException WrongMode(string pool, string mode) => new(
        DnsProblemKind.WrongMode,
        $"{pool} is set to {DnsClient.Quote(mode, Traits)} at Dynadot, so it is left alone. "
        + "Choose Dynadot DNS for it in the control panel, or set PDM_DNS_HOST to where it is served.");

    /// <summary>The legacy API has one code for every error, so the words have to tell them apart.</summary>
    protected DnsException Failure(int code, string? text)
    {
        bool Says(params string[] phrases) =>
            phrases.Any(phrase => text?.Contains(phrase, StringComparison.OrdinalIgnoreCase) == true);
        DnsException Because(DnsProblemKind kind, string remedy, bool oneName = false) =>
            new(kind, $"Dynadot answered {DnsClient.Quote(text, Traits)} (code {code}). {remedy}".TrimEnd())
            {
                MayBeAboutOneName = oneName,
            };

        return code switch
        {
            _ when Says("upper limit") => Because(
                DnsProblemKind.ZoneFull,
                "The zone is full: release a name, delete other records, or move the pool to PowerDNS.",
                oneName: true),
            _ when Says("concurrent limit", "another request", "main server", "system_busy") || code >= 500 =>
                Because(DnsProblemKind.Unavailable, ""),
            429 => RateLimited(),
            _ when Says("main dns", "dns_main_list", "main record") => Because(
                DnsProblemKind.Refused,
                "Add a record at the zone's apex in Dynadot's control panel; the pool never invents one."),
            _ when Says("at least one") => Because(DnsProblemKind.Refused, settings.UseLegacyApi ? "" : TryOtherField),
            _ when Says("IP address", "unauthorized ip") || code == 403 => Because(
                DnsProblemKind.Refused,
                "Check that this machine's outgoing address is on the account's API allow-list.",
                oneName: code != 403),
            _ when Says("invalid key", "signature") || code == 401 => Because(
                DnsProblemKind.Refused,
                "Check DYNADOT_API_KEY and DYNADOT_API_SECRET; a new key takes about ten minutes to work."),
            _ when Says("not find") => Because(DnsProblemKind.Refused, "Check that the pool's domain is in this account."),
            _ => Because(DnsProblemKind.Refused, "", oneName: true),
        };
    }

    private static bool HoldsItems(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.GetArrayLength() > 0,
        JsonValueKind.Object => value.GetPropertyCount() > 0,
        _ => false,
    };

    private static DnsException RateLimited() =>
        new(
            DnsProblemKind.Unavailable,
            "Dynadot's rate limit was reached. If the account has other users, lower DYNADOT_REQUESTS_PER_MINUTE.")
        {
            RetryAfter = TimeSpan.FromMinutes(1),
        };
}
