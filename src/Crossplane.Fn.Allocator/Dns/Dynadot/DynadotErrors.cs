using System.Net;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Dns.Dynadot;

/// <summary>Turns what either of Dynadot's APIs answers into a kind of problem and its remedy.</summary>
internal static class DynadotErrors
{
    private const string TryOtherField =
        "The account may want the records in another field. 'pool doctor --canary' finds out, and the pool then uses it.";

    /// <summary>
    /// Whether the account took a REST write for an empty one. It goes by the text, because the store keeps no error code.
    /// </summary>
    public static bool SawNoRecords(DnsProblem? problem) =>
        problem?.Detail.EndsWith(TryOtherField, StringComparison.Ordinal) == true;

    public static DnsException OfStatus(HttpStatusCode status) => status switch
    {
        HttpStatusCode.OK => Unreadable(),
        HttpStatusCode.RequestUriTooLong => new(
            DnsProblemKind.Refused, "The zone is too large for a URL of Dynadot's legacy API. Use DYNADOT_API=rest."),
        HttpStatusCode.TooManyRequests => RateLimited(),
        >= HttpStatusCode.InternalServerError => new(DnsProblemKind.Unavailable, $"Dynadot answered with HTTP {(int)status}."),
        _ => new(DnsProblemKind.Refused, $"Dynadot answered with HTTP {(int)status}. Check DYNADOT_API_URL."),
    };

    public static DnsException Unreadable() =>
        new(DnsProblemKind.Unreadable, "Dynadot sent a reply that is not in the documented form.");

    public static DnsException WrongMode(string pool, string mode, DnsHostTraits traits) => new(
        DnsProblemKind.WrongMode,
        $"{pool} is set to {DnsClient.Quote(mode, traits)} at Dynadot, so it is left alone. "
        + "Choose Dynadot DNS for it in the control panel, or set PDM_DNS_HOST to where it is served.");

    /// <summary>The legacy API has one code for every error, so the words have to tell them apart.</summary>
    public static DnsException OfReply(int code, string? text, DnsHostTraits traits, bool isLegacy)
    {
        bool Says(params string[] phrases) =>
            phrases.Any(phrase => text?.Contains(phrase, StringComparison.OrdinalIgnoreCase) == true);
        DnsException Because(DnsProblemKind kind, string remedy, bool oneName = false) =>
            new(kind, $"Dynadot answered {DnsClient.Quote(text, traits)} (code {code}). {remedy}".TrimEnd())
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
            _ when Says("at least one") => Because(DnsProblemKind.Refused, isLegacy ? "" : TryOtherField),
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

    private static DnsException RateLimited() =>
        new(
            DnsProblemKind.Unavailable,
            "Dynadot's rate limit was reached. If the account has other users, lower DYNADOT_REQUESTS_PER_MINUTE.")
        {
            RetryAfter = TimeSpan.FromMinutes(1),
        };
}
