using System.Globalization;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>What some major versions of PostgreSQL say about one parameter: a row of Facts/parameters.txt.</summary>
internal sealed record ParameterFacts(string Name, int From, int To, string Type, string Default)
{
    /// <summary>False if early minor releases, or builds other than Debian's, do not know the name.</summary>
    public bool IsInEveryBuild { get; init; }

    public bool CanBeSet { get; init; }

    public bool NeedsRestart { get; init; }

    public double Min { get; init; }

    public double Max { get; init; }

    /// <summary>What a bare number counts, such as <c>8kB</c> or <c>ms</c>.</summary>
    public string? Unit { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    public static ParameterFacts Parse(string row)
    {
        var cells = row.Split('|');
        var versions = Array.ConvertAll(cells[1].TrimEnd('?').Split('-'), text => int.Parse(text, CultureInfo.InvariantCulture));
        var facts = new ParameterFacts(cells[0], versions[0], versions[^1], cells[3], cells[4])
        {
            IsInEveryBuild = !cells[1].EndsWith('?'),
            CanBeSet = cells[2] != "never",
            NeedsRestart = cells[2] == "restart",
        };
        return (facts.Type, cells[5].Split(' ')) switch
        {
            ("enum", _) => facts with { Choices = cells[5].Split(',') },
            (_, [var min, var max, .. var unit]) => facts with
            {
                Min = double.Parse(min, CultureInfo.InvariantCulture),
                Max = double.Parse(max, CultureInfo.InvariantCulture),
                Unit = unit.FirstOrDefault(),
            },
            _ => facts,
        };
    }

    /// <summary>In <see cref="Unit"/>, and rounded as the server does. Null if the server cannot read the text.</summary>
    public double? NumberOf(string text) =>
        Type == "integer" ? ConfNumber.ParseInteger(text, Unit) : ConfNumber.ParseReal(text, Unit);
}
