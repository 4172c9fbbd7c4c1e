namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The parameters of type string that the server looks into. It takes any text for the others.</summary>
internal static class TextRules
{
    // Letters and digits only, which is all that the server compares. MULE_INTERNAL is left out: it cannot be converted to
    // UTF8, so the server starts and nobody can connect.
    private const string Encodings =
        "abc alt big5 euccn eucjis2004 eucjp euckr euctw gb18030 gbk iso88591 iso88592 iso88593 iso88594 iso88595 iso88596 "
        + "iso88597 iso88598 iso88599 iso885910 iso885913 iso885914 iso885915 iso885916 johab koi8 koi8r koi8u latin1 latin2 "
        + "latin3 latin4 latin5 latin6 latin7 latin8 latin9 latin10 mskanji shiftjis shiftjis2004 sjis sqlascii tcvn tcvn5712 "
        + "uhc unicode utf8 vscii win win866 win874 win932 win936 win949 win950 win1250 win1251 win1252 win1253 win1254 win1255 "
        + "win1256 win1257 win1258 windows866 windows874 windows932 windows936 windows949 windows950 windows1250 windows1251 "
        + "windows1252 windows1253 windows1254 windows1255 windows1256 windows1257 windows1258";

    private const int MaxNameLength = 63;

    public static Ruling Judge(string name, string text) => name switch
    {
        "timezone" => TimeZones.JudgeForSessions(text),
        "log_timezone" => TimeZones.Judge(text),
        "lc_messages" when text.Length == 0 => new Ruling("must not be empty; use C for English"),
        "lc_messages" or "lc_monetary" or "lc_numeric" or "lc_time" => ImageLocales.Judge(text),
        "ssl_ciphers" => TlsRules.JudgeCiphers(text),
        "ssl_tls13_ciphers" => TlsRules.JudgeSuites(text),
        "ssl_groups" => TlsRules.JudgeGroups(text),
        "datestyle" => Ruling.Need(
            IsDateStyle(text), "must be one of ISO, SQL, Postgres and German, one of MDY, DMY and YMD, or both, as in ISO, DMY"),
        "timezone_abbreviations" => Ruling.Need(
            text is "Default" or "Australia" or "India", "must be Default, Australia or India, with a capital letter"),
        "client_encoding" => Ruling.Need(IsEncoding(text), "must be an encoding that UTF8 can be converted to, such as LATIN1"),
        "search_path" => Ruling.Need(ConfText.ParseList(text) is not null, "must be names of schemas, with commas between them"),
        "role" => Ruling.Need(text == "none", "cannot be set for the whole server; remove it"),
        "backtrace_functions" => Ruling.Need(
            text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or ',' or ' '),
            "must be names of C functions, with commas between them"),
        "default_table_access_method" => Ruling.Need(text.Length > 0, "must be the name of an access method, such as heap"),
        "log_connections" when ConfText.ParseList(text) is [var only]
            && ConfText.IsOneOf(only, ["on", "off", "true", "false", "yes", "no", "1", "0"]) => default,
        "log_connections" => JudgeList(text, "all", "receipt", "authentication", "authorization", "setup_durations"),
        "createrole_self_grant" => JudgeList(text, "set", "inherit"),
        "debug_io_direct" => JudgeList(text, "data", "wal", "wal_init"),
        "restrict_nonsystem_relation_kind" => JudgeList(text, "view", "foreign-table"),
        "wal_consistency_checking" =>
            JudgeList(text, "all", "brin", "btree", "generic", "gin", "gist", "hash", "heap", "heap2", "sequence", "spgist"),
        "pg_failover_slots.synchronize_slot_names" =>
            Ruling.Need(ConfText.ParseList(text) is not null, "must be filters, with commas between them"),
        "pgaudit.log" => JudgeAuditClasses(text),
        "pgaudit.log_level" => ValueRules.JudgeChoice(
            text, ["debug5", "debug4", "debug3", "debug2", "debug1", "info", "notice", "warning", "log"], "debug"),
        _ => default,
    };

    private static Ruling JudgeList(string text, params string[] words) =>
        Ruling.Need(ConfText.IsListOf(text, words), $"must be some of {string.Join(", ", words)}, with commas between them");

    private static Ruling JudgeAuditClasses(string text)
    {
        string[] classes = ["none", "all", "ddl", "function", "misc", "misc_set", "read", "role", "write"];
        return ConfText.IsListOf(text, classes.Concat(classes.Select(name => $"-{name}"))) ? default : JudgeList(text, classes);
    }

    private static bool IsEncoding(string text) =>
        text.Length <= MaxNameLength
        && ConfText.IsOneOf(string.Concat(text.Where(char.IsAsciiLetterOrDigit)), Encodings.Split(' '));

    private static bool IsDateStyle(string text)
    {
        if (ConfText.ParseList(text) is not { } list)
        {
            return false;
        }

        var words = list.Select(MeaningOf).Where(word => word != "default").Distinct().ToList();
        var styles = words.Count(word => word is "iso" or "sql" or "postgres" or "german");
        var orders = words.Count(word => word is "mdy" or "dmy" or "ymd");
        return styles <= 1 && orders <= 1 && styles + orders == words.Count;
    }

    private static string MeaningOf(string dateWord) => dateWord.ToLowerInvariant() switch
    {
        var word when word.StartsWith("postgres", StringComparison.Ordinal) => "postgres",
        var word when word.StartsWith("euro", StringComparison.Ordinal) => "dmy",
        var word when word == "us" || word.StartsWith("noneuro", StringComparison.Ordinal) => "mdy",
        var word => word,
    };
}
