using System.Collections.Concurrent;

namespace Crossplane.Fn.Compose.Expressions;

/// <summary>A path that an expression reads, as far as it is written out: <c>spec.a[i].b</c> reads <c>spec.a</c>.</summary>
/// <param name="Steps">The variable, and then fields and indexes.</param>
/// <param name="IsGuarded">Whether the expression also has a value without it, through <c>has</c> or <c>?</c>.</param>
public sealed record PathRead(IReadOnlyList<string> Steps, bool IsGuarded)
{
    public string Root => Steps[0];

    public override string ToString() => string.Concat(Steps.Select((step, index) => index == 0 ? step : Selector(step)));

    private static string Selector(string step) => step.All(char.IsAsciiDigit) ? $"[{step}]" : $".{step}";
}

/// <summary>An expression in CEL, the Common Expression Language, parsed once.</summary>
public sealed class CelExpression
{
    public const int MaxLength = 4096;
    public const int MaxDepth = 64;

    private const int MaxCached = 2048;

    private static readonly ConcurrentDictionary<string, CelExpression> Cache = new();

    private readonly Term? term;

    private CelExpression(string text)
    {
        Text = text;
        try
        {
            term = text.Length <= MaxLength
                ? CelSyntax.Parse(text)
                : throw new FormatException($"is longer than {MaxLength} characters; split it");
            Reads = PathFinder.In(term);
        }
        catch (FormatException error)
        {
            Fault = error.Message;
        }
    }

    public string Text { get; }

    /// <summary>Why it cannot be evaluated, if so.</summary>
    public string? Fault { get; }

    public IReadOnlyList<PathRead> Reads { get; } = [];

    public static CelExpression Of(string text)
    {
        if (Cache.TryGetValue(text, out var known))
        {
            return known;
        }

        // Compositions have far fewer expressions than this, so starting anew is rare enough.
        if (Cache.Count >= MaxCached)
        {
            Cache.Clear();
        }

        return text.Length > MaxLength ? new CelExpression(text) : Cache[text] = new CelExpression(text);
    }

    /// <param name="variables">Each a <see cref="ValueView"/>, a text, or a dictionary of those; null if it is not set.</param>
    /// <param name="budget">Shared by all expressions of one call.</param>
    public CelResult Evaluate(Func<string, object?> variables, Budget budget)
    {
        var interpreter = new Interpreter(variables, budget);
        var value = term is null ? new Setback(Text, Fault!) : interpreter.Evaluate(term);
        return CelResult.Of(value, Text, budget) with { Absences = interpreter.Absences };
    }
}
