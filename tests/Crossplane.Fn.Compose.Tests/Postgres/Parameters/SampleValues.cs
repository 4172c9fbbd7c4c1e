using System.Globalization;
using Crossplane.Fn.Compose.Postgres.Parameters;
using CsCheck;

namespace Crossplane.Fn.Compose.Tests.Postgres;

/// <summary>Values on both sides of every line that PostgreSQL draws.</summary>
internal static class SampleValues
{
    private static readonly string[] Words =
    [
        "on", "OFF", "o", "of", "t", "TRu", "true", "truee", "false", "fa", "y", "yes", "no", "n", "1", "0", "00", "2", "", " on",
        "debug", "info", "Debug1",
    ];

    private static readonly Dictionary<string, string[]> Texts = new()
    {
        ["datestyle"] =
        [
            "ISO, DMY", "german", "iso,sql", "iso, iso", "dmy,european", "dmy,us", "postgresql,noneuropean", "german,ymd",
            "DEFAULT, ymd", "\"ISO\"", "iso dmy", "iso,", "post", "iso;dmy",
        ],
        ["timezone"] = [.. Zones, "+5.5", "-167", "168", "1e1", "0x10", "INTERVAL '+05:30'", "interval '-2 hours'", "interval 2"],
        ["log_timezone"] = Zones,
        ["timezone_abbreviations"] = ["Default", "India", "Australia", "india", "Europe", "Europe.txt"],
        ["lc_time"] = ["C", "POSIX", "C.UTF-8", "C.utf8", "c", "en_XX.UTF-8", "UTF-8", "en-US"],
        ["client_encoding"] = ["UTF8", "utf-8", "Latin_1", "latin11", "WIN1252", "Shift-JIS", "unicode", "utf16", "auto"],
        ["search_path"] =
            ["\"$user\", public", "a b", "a,,b", "a,", "\"a", "\"a\"\"b\"", "\"a\"b", "a\"b", "\"\"", " a , b ", " "],
        ["role"] = ["none", "None", "postgres"],
        ["backtrace_functions"] = ["a_1, b", "a.b"],
        ["default_table_access_method"] = ["heap", new string('a', 64)],
        ["log_connections"] = ["all", "Receipt, authorization", "on, receipt", "setup_durations", "receipts"],
        ["createrole_self_grant"] = ["set, INHERIT", "admin"],
        ["debug_io_direct"] = ["data, WAL", "wal_init", "all"],
        ["restrict_nonsystem_relation_kind"] = ["view, foreign-table", "foreign_table"],
    };

    public static Gen<string> Number { get; } = Gen.Select(
        AnyOf("", "", "", "", "+", "-", " ", " -"),
        Gen.OneOf(
            Gen.Int[0, 5000].Select(number => $"{number}"),
            Gen.Select(Gen.Int[0, 300], Gen.Int[0, 9999], (whole, fraction) => $"{whole}.{fraction}"),
            Gen.Int[0, 2000].Select(number => $"{number}.5"),
            Gen.Int[0, 5000].Select(number => $"0x{number:X}"),
            Gen.Int[0, 999].Select(number => $"0{number}"),
            AnyOf(
                ".5", "5.", ".", "1e3", "1E+2", "25e-1", "1e", "1e-400", "1e400", "0e999", "0x", "0x1.8", "0x1p4", "0x.8p9",
                "inf", "nan", "1_000", "1,5", "2147483647", "2147483648", "99999999999999999999", "010.5", "08.5", "")),
        AnyOf("", "", "", " "),
        AnyOf(
            "", "", "", "", "B", "kB", "kB", "MB", "MB", "GB", "TB", "us", "ms", "ms", "s", "s", "min", "h", "d", "KB", "mb",
            "Mi", "m", "S", "sec", "MB ", "M B", "8kB"),
        string.Concat);

    private static string[] Zones =>
    [
        "UTC", "europe/berlin", "Europe/Berlinn", "Europe", "America/Argentina/Salta", "Etc/GMT+5", "UTC+3", "UTC+167", "UTC+168",
        "UTC-5:30", "UTC+5:60", "UTC+5:30:10", "<+03>-3", "<+03-3", "EST5EDT", "CET-1CEST,M3.5.0,M10.5.0/3", "CET-1CEST,M3.5.0",
        "A1B,M13.1.0,M1.1.0", "A1B2,J1,365", "A1B,J0,1", "CEST", "PST", "Z", "+03:00", "3", "UTC+", ":UTC", "../UTC", "UTC ",
    ];

    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    public static List<string> For(ParameterFacts facts)
    {
        var values = new List<string>(facts.Type switch
        {
            "integer" or "real" => [.. Edges(facts), "on", ""],
            _ => [.. Words, .. facts.Choices.Select(choice => choice.ToUpperInvariant())],
        });
        values.AddRange(Texts.GetValueOrDefault(facts.Name, []));
        if (facts.Type is "integer" or "real")
        {
            Seeded.Each(Number, 20, values.Add);
        }

        return values;
    }

    private static IEnumerable<string> Edges(ParameterFacts facts) =>
        new[] { facts.Min - 1, facts.Min - 0.4, facts.Min, facts.Min + 1, 127, 128, facts.Max, facts.Max + 0.4, facts.Max + 1 }
            .Select(number => number.ToString(CultureInfo.InvariantCulture));
}
