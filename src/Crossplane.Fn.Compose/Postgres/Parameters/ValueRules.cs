using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Holds a value to its parameter's type, unit, range and choices.</summary>
internal static partial class ValueRules
{
    public static Ruling Judge(ParameterFacts facts, string text) => facts.Type switch
    {
        _ when !facts.CanBeSet => new Ruling("is set by PostgreSQL itself; remove it"),
        "bool" when facts.Name == "default_with_oids" => Ruling.Need(ConfText.ParseBoolean(text) == false, "can only be off"),
        "bool" => Ruling.Need(ConfText.ParseBoolean(text) is not null, "must be on or off"),
        "enum" => JudgeChoice(text, facts.Choices, HiddenChoices(facts.Choices)),
        "string" => TextRules.Judge(facts.Name, text),
        _ => new Ruling(facts.NumberOf(text) is { } number ? FindRangeFault(facts, number) : DescribeForm(facts, text)),
    };

    public static Ruling JudgeChoice(string text, IReadOnlyList<string> choices, params string[] hidden) =>
        ConfText.IsOneOf(text, choices.Concat(hidden))
            ? default
            : new Ruling(
                $"must be one of {string.Join(", ", choices.Where(choice => choice.Length > 0))}{Spelling.Hint(text, choices)}");

    // The server takes these too, but does not list them.
    private static string[] HiddenChoices(IReadOnlyList<string> choices)
    {
        if (choices.Contains("on"))
        {
            return ["true", "false", "yes", "no", "1", "0"];
        }

        return choices.Contains("debug2") ? ["debug", "info"] : [];
    }

    private static string? FindRangeFault(ParameterFacts facts, double number) => facts.Name switch
    {
        _ when number < facts.Min => $"must be at least {ConfNumber.Format(facts.Min, facts.Unit)}{BareUnit(facts)}",
        _ when number > facts.Max => $"must be at most {ConfNumber.Format(facts.Max, facts.Unit)}{BareUnit(facts)}",
        "commit_timestamp_buffers" or "multixact_member_buffers" or "multixact_offset_buffers" or "notify_buffers"
            or "serializable_buffers" or "subtransaction_buffers" or "transaction_buffers" when number % 16 != 0 =>
            $"must be a multiple of 128kB{BareUnit(facts)}",
        "vacuum_buffer_usage_limit" when number is > 0 and < 128 => "must be 0, or at least 128kB",
        "io_max_concurrency" when number == 0 => "must be -1, or at least 1",
        "max_stack_depth" when number > 7680 => "must be at most 7680kB, to fit into the 8MB of stack that a container gets",
        _ => null,
    };

    private static string BareUnit(ParameterFacts facts) => facts.Unit is null ? "" : $" (a bare number counts in {facts.Unit})";

    private static string DescribeForm(ParameterFacts facts, string text)
    {
        if (facts.Unit is not { } unit)
        {
            return "must be a number, without a unit";
        }

        var form = unit.EndsWith('B') ? "a size such as 256MB" : "a time such as 30s";
        var match = Amount().Match(text);
        var meant = match.Groups["number"].Value + UnitMeantBy(match.Groups["unit"].Value.ToLowerInvariant(), unit.EndsWith('B'));
        var hint = facts.NumberOf(meant) is null ? "" : $"; did you mean {meant}?";
        return $"must be {form}, in PostgreSQL's units {string.Join(", ", ConfNumber.UnitsLike(unit))}{hint}";
    }

    private static string UnitMeantBy(string unit, bool isSize) => unit switch
    {
        "k" or "kb" or "ki" or "kib" => "kB",
        "m" when !isSize => "min",
        "m" or "mb" or "mi" or "mib" => "MB",
        "g" or "gb" or "gi" or "gib" => "GB",
        "t" or "tb" or "ti" or "tib" => "TB",
        "b" or "byte" or "bytes" => "B",
        "msec" or "millis" or "milliseconds" => "ms",
        "sec" or "secs" or "second" or "seconds" => "s",
        "mins" or "minute" or "minutes" => "min",
        "hr" or "hrs" or "hour" or "hours" => "h",
        "day" or "days" => "d",
        _ => unit,
    };

    [GeneratedRegex(@"^(?<number>[0-9]{1,18}(\.[0-9]{1,18})?) *(?<unit>[A-Za-z]+)\z")]
    private static partial Regex Amount();
}
