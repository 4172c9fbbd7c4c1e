using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The lists that PostgreSQL hands to OpenSSL. It cannot start if one is malformed or selects nothing.</summary>
internal static partial class TlsRules
{
    private const string Unchecked = "suits OpenSSL 3.5; PostgreSQL cannot start if the image's OpenSSL rejects it";

    // Each cipher, as the words that select it.
    private static readonly string[][] Ciphers = [.. FactFile.Lines("tls-ciphers.txt").Select(line => line.Split(' '))];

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

    public static Ruling JudgeCiphers(string text)
    {
        const string Default = "DEFAULT";
        var list = text.StartsWith(Default, StringComparison.Ordinal)
            ? $"ALL:!COMPLEMENTOFDEFAULT:!eNULL:{text[Default.Length..]}"
            : text;
        var rules = list.Split([':', ',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(rule => CipherRule().Match(rule))
            .ToList();
        return rules.TrueForAll(rule => rule.Success) && Ciphers.Any(cipher => IsSelected(cipher, rules))
            ? new Ruling(Note: Unchecked)
            : new Ruling("must be an OpenSSL list that leaves at least one cipher for TLS 1.2, such as HIGH:!aNULL");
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
        return items.Select(item => item.TrimStart('*', '-')).All(name => IsGroup(name) || IsExcused(name))
            && items.Any(item => IsGroup(item.TrimStart('*', '?')))
            ? new Ruling(Note: Unchecked)
            : new Ruling("must be groups such as X25519 or prime256v1, with colons between them");
    }

    // A ! bans a cipher, a - takes it away until it is added again, and a + only changes its place.
    private static bool IsSelected(string[] cipher, List<Match> rules)
    {
        var signs = rules
            .Where(rule => rule.Groups["word"].Success)
            .Where(rule => rule.Groups["word"].Captures.All(word => cipher.Contains(word.Value)))
            .Select(rule => rule.Groups["sign"].Value)
            .ToList();
        return !signs.Contains("!") && signs.LastOrDefault(sign => sign != "+") is "";
    }

    private static bool IsGroup(string name) => ConfText.IsOneOf(name, Groups);

    private static bool IsExcused(string name) => name is ['?', _, ..] || OldCurve().IsMatch(name);

    [GeneratedRegex("""
        ^( (?>(?<sign>[-+!])?) (?<word>[A-Za-z0-9_.=-]+) (\+(?<word>[A-Za-z0-9_.=-]+))* )? (@STRENGTH | @SECLEVEL=[0-5])* \z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CipherRule();

    // OpenSSL takes these beside the others, but TLS 1.3 cannot use them.
    [GeneratedRegex(@"^sec(p(160[kr]1|160r2|192[kr]1|224[kr]1|256k1)|t(163|233|283|409|571)[kr]1)\z")]
    private static partial Regex OldCurve();
}
