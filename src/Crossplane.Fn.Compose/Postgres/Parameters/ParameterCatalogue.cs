using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The parameters of PostgreSQL, and of the libraries that CloudNativePG preloads. Names are in lower case.</summary>
internal static class ParameterCatalogue
{
    private static readonly Dictionary<string, ParameterFacts[]> Rows = FactFile.Lines("parameters.txt")
        .Select(ParameterFacts.Parse)
        .GroupBy(facts => facts.Name)
        .ToDictionary(rows => rows.Key, rows => rows.ToArray());

    public static IEnumerable<ParameterFacts> Of(int version) =>
        Rows.Select(rows => Find(rows.Key, version)).OfType<ParameterFacts>();

    public static ParameterFacts[] InAnyVersion(string name) => Rows.TryGetValue(PresentNameOf(name), out var rows) ? rows : [];

    // A retained server can have a version that claims cannot ask for. The nearest one is the best guess for it.
    public static ParameterFacts? Find(string name, int version)
    {
        var nearest = Math.Clamp(version, SpecRules.OldestVersion, SpecRules.NewestVersion);
        return Array.Find(InAnyVersion(name), facts => facts.From <= nearest && nearest <= facts.To);
    }

    private static string PresentNameOf(string name) => name switch
    {
        "sort_mem" => "work_mem",
        "vacuum_mem" => "maintenance_work_mem",
        _ => name,
    };
}
