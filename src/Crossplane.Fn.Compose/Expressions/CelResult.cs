using System.Text.Json.Nodes;
using Google.Protobuf;

namespace Crossplane.Fn.Compose.Expressions;

/// <summary>Why a part of an expression has no value.</summary>
/// <param name="Text">That part.</param>
/// <param name="Cause">The rest of a sentence about it. It never holds a value.</param>
public sealed record Setback(string Text, string Cause)
{
    /// <summary>For a field that is not there: the variable that its path starts from, or "" if it has none.</summary>
    public string? MissingIn { get; init; }

    public override string ToString() => $"{Text} {Cause}";
}

/// <summary>Something that <c>has</c>, <c>in</c> or an optional field found absent.</summary>
/// <param name="Root">The variable that it was sought in, as in <see cref="Setback.MissingIn"/>.</param>
/// <param name="Key">The key of a map that was left out for that reason, if any.</param>
internal sealed record Absence(string Root, string? Key = null);

/// <summary>What came of an expression.</summary>
/// <param name="Value">Null for null, for an empty optional, and with a setback.</param>
/// <param name="Setback">Null if it has a value.</param>
public sealed record CelResult(JsonNode? Value, Setback? Setback)
{
    internal IReadOnlyList<Absence> Absences { get; init; } = [];

    internal static CelResult Of(object? value, string text, Budget budget)
    {
        try
        {
            return value is Setback setback ? new CelResult(null, setback) : new CelResult(ToJson(value, budget, depth: 0), null);
        }
        catch (FormatException error)
        {
            return new CelResult(null, new Setback(text, error.Message));
        }
    }

    private static JsonNode? ToJson(object? value, Budget budget, int depth)
    {
        var isWithinBudget = budget.Spend() && budget.SpendOnText((value as string)?.Length ?? 0);
        if (depth > ValueView.MaxDepth)
        {
            throw new FormatException("gives a value that is nested too deep");
        }

        if (!isWithinBudget)
        {
            throw new FormatException(Budget.Exceeded);
        }

        JsonNode? Inner(object? part) => ToJson(part, budget, depth + 1);
        return value switch
        {
            null => null,
            Maybe maybe => Inner(maybe.Value),
            string text => text,
            bool truth => truth,
            long whole when whole is >= -ValueView.MaxExactInteger and <= ValueView.MaxExactInteger => whole,
            long => throw new FormatException("gives a number past 2^53, which Crossplane would round; use string()"),
            double number when double.IsFinite(number) => number,
            ByteString bytes => Inner(bytes.ToBase64()),
            object?[] list => new JsonArray([.. list.Select(Inner).OfType<JsonNode>()]),
            _ when CelValues.IsMap(value) => new JsonObject(CelValues.EntriesOf(value)
                .Select(entry => KeyValuePair.Create(entry.Key, Inner(entry.Value)))
                .Where(entry => entry.Value is not null)),
            _ => throw new FormatException("gives a value that YAML has no form for; use string()"),
        };
    }
}
