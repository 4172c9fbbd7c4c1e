using System.Globalization;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Judges one parameter by itself. <see cref="Combinations"/> judges them together.</summary>
internal static partial class ParameterRules
{
    /// <param name="name">In any letter case.</param>
    /// <param name="text">Null for a value that cannot be written as text.</param>
    /// <param name="server">The server that would get it.</param>
    public static Ruling Judge(string name, string? text, TargetServer server) => name.ToLowerInvariant() switch
    {
        _ when !Name().IsMatch(name) =>
            new Ruling("is not the name of a PostgreSQL parameter: use letters, digits, _ and at most one dot"),
        _ when OperatorRules.Owns(name) => new Ruling("belongs to the operator and cannot be set; remove it"),
        _ when text is null || text.Any(char.IsControl) =>
            new Ruling("must be one line of text, a number up to 2^53 or a boolean"),
        // The operator's webhook knows no other spelling.
        "wal_level" =>
            Ruling.Need(text is "replica" or "logical", "must be replica or logical, which archiving and replicas need"),
        var key when key.Contains('.', StringComparison.Ordinal) => LibraryRules.Judge(key, text, server),
        var key => ParameterCatalogue.Find(key, server.Version) is { } facts
            ? JudgeKnown(facts, text, server)
            : new Ruling(UnknownNames.Describe(key, server.Version, server.HasDefaultVersion)),
    };

    private static Ruling JudgeKnown(ParameterFacts facts, string text, TargetServer server)
    {
        var ruling = ValueRules.Judge(facts, text);
        return (ruling.Fault ?? OperatorRules.FindFault(facts.Name, text, server)) is { } fault
            ? new Ruling(fault)
            : new Ruling(Note: ruling.Note ?? FindDoubt(facts, text), Spelling: ruling.Spelling ?? InDigits(facts, text, server));
    }

    // What the image, the node or the database decides.
    private static string? FindDoubt(ParameterFacts facts, string text) => facts.Name switch
    {
        _ when !facts.IsInEveryBuild => "is unknown to early minor releases, which cannot start with it; keep the image current",
        _ when text == facts.Default => null,
        "io_method" when ConfText.IsOneOf(text, ["io_uring"]) => "stops PostgreSQL on a node that blocks io_uring",
        "debug_io_direct" => "stops PostgreSQL on a volume that has no direct I/O",
        "ssl_crl_dir" => "is not checked: unless the image has revocation lists there, replicas cannot log in",
        "default_table_access_method" or "default_tablespace" => "is not checked: it must exist in the database",
        "default_text_search_config" when !text.StartsWith("pg_catalog.", StringComparison.Ordinal) =>
            "is not checked: it must exist in the database",
        _ => null,
    };

    // The operator reads these itself, as decimal digits, when it starts a replica. A lone server may keep what it has.
    private static string? InDigits(ParameterFacts facts, string text, TargetServer server)
    {
        if (!RecoveryParameters.Names.Contains(facts.Name)
            || (server.Tier.Instances == 1 && server.Current?.GetValueOrDefault(facts.Name) == text))
        {
            return null;
        }

        var number = (int)facts.NumberOf(text)!;
        var isReadable = int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var read);
        return isReadable && read == number ? null : number.ToString(CultureInfo.InvariantCulture);
    }

    // The operator's webhook also lets $ through, which is a syntax error in postgresql.conf.
    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_]*(\.[A-Za-z_][A-Za-z0-9_]*)?\z")]
    private static partial Regex Name();
}
