using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The lists that PostgreSQL hands to OpenSSL. It cannot start if one is malformed or selects nothing.</summary>
internal static partial class TlsRules
{
    private const string Unchecked = "is checked in part only: PostgreSQL cannot start if the image's OpenSSL rejects it";

    private static readonly HashSet<string> Ciphers = [.. FactFile.Words("tls-ciphers.txt")];

    private static readonly string[] Suites =
    [
        "TLS_AES_128_GCM_SHA256", "TLS_AES_256_GCM_SHA384", "TLS_CHACHA20_POLY1305_SHA256", "TLS_AES_128_CCM_SHA256",
        "TLS_AES_128_CCM_8_SHA256",
    ];

    private static readonly string[] Groups =
    [
        "X25519", "X448", "prime256v1", "secp256r1", "secp384r1", "secp521r1", "P-256", "P-384", "P-521", "brainpoolP256r1",
        "brainpoolP384r1", "brainpoolP512r1", "brainpoolP256r1tls13", "brainpoolP384r1tls13", "brainpoolP512r1tls13", "ffdhe2048",
        "ffdhe3072", "ffdhe4096", "ffdhe6144", "ffdhe8192", "MLKEM512", "MLKEM768", "MLKEM1024", "SecP256r1MLKEM768",
        "SecP384r1MLKEM1024", "X25519MLKEM768", "DEFAULT",
    ];

    // OpenSSL skips a word that it does not know, so one that adds ciphers, and is not taken away again, is enough.
    public static Ruling JudgeCiphers(string text)
    {
        var rules = text.Split([':', ',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        var selects = rules.Index().Any(rule => rule.Item.Split('+', '@').TakeWhile(IsNoCommand).ToList() is [_, ..] words
            && words.TrueForAll(Ciphers.Contains)
            && !words.Append("ALL").Any(word => rules.Contains($"!{word}") || rules.Skip(rule.Index).Contains($"-{word}")));
        return selects && Array.TrueForAll(rules, CipherRule().IsMatch)
            ? new Ruling(Note: Unchecked)
            : new Ruling("must be an OpenSSL list with at least one cipher for TLS 1.2, such as HIGH:!aNULL");
    }

    public static Ruling JudgeSuites(string text) => Ruling.Need(
        text.Length == 0 || text.Split(':', StringSplitOptions.TrimEntries).Any(Suites.Contains),
        $"must be some of {string.Join(", ", Suites)}, with colons between them");

    // A * asks for a key share, a ? excuses a group that OpenSSL lacks, and a - takes one away.
    public static Ruling JudgeGroups(string text)
    {
        if (text.Length == 0)
        {
            return default;
        }

        var items = text.Split([':', '/'], StringSplitOptions.TrimEntries);
        return items.All(item => IsGroup(item.TrimStart('*', '-')) || item.TrimStart('*', '-') is ['?', _, ..])
            && items.Any(item => IsGroup(item.TrimStart('*', '?')))
            ? new Ruling(Note: Unchecked)
            : new Ruling("must be groups such as X25519 or prime256v1, with colons between them");
    }

    private static bool IsNoCommand(string word) => word != "STRENGTH" && !word.StartsWith("SECLEVEL=", StringComparison.Ordinal);

    private static bool IsGroup(string name) => ConfText.IsOneOf(name, Groups);

    [GeneratedRegex(@"^((?>[-+!]?[A-Za-z0-9_.=-]+)(?>[+!][A-Za-z0-9_.=-]+)*)?(@STRENGTH|@SECLEVEL=[0-5])*\z")]
    private static partial Regex CipherRule();
}
