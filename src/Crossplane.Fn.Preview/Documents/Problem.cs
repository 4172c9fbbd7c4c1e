namespace Crossplane.Fn.Preview.Documents;

/// <summary>A place in a file. Lines and columns count from 1.</summary>
public readonly record struct Location(string File, int Line = 1, int Column = 1)
{
    public override string ToString() => $"{File}:{Line}:{Column}";
}

/// <summary>Something wrong in a user's file. The message says what, and what to do about it.</summary>
public sealed record Problem(Location Location, string Field, string Message)
{
    public bool IsWarning { get; init; }

    public string Severity => IsWarning ? "warning" : "error";

    /// <summary>The child that it is about, if the field is not one of the object at that location.</summary>
    public string? Subject { get; init; }

    public string Explanation => Subject is null ? Message : $"{Message} (in {Subject})";

    public string Text => Field.Length > 0 ? $"{Field}: {Explanation}" : Explanation;

    public static IEnumerable<Problem> InOrder(IEnumerable<Problem> problems) => problems
        .Distinct()
        .OrderBy(problem => problem.Location.File, StringComparer.Ordinal)
        .ThenBy(problem => problem.Location.Line)
        .ThenBy(problem => problem.Location.Column);

    public override string ToString() => OneLine($"{Location}: {Severity}: {Text}");

    /// <summary>Keeps a name from a user's file from starting a line of its own, or steering the terminal.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
