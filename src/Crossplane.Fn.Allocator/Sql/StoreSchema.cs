namespace Crossplane.Fn.Allocator.Sql;

/// <summary>The store's schema as the catalog showed it.</summary>
/// <param name="Name">Quoted where it needs to be.</param>
/// <param name="Parts">What is there: "table.column", "table key", and the names of tables and indexes.</param>
/// <param name="Version">The highest that a release has recorded; 0 if none has.</param>
internal sealed record StoreSchema(string Name, IReadOnlySet<string> Parts, int Version)
{
    /// <summary>Stands for the schema in statements. Another client of a pooler can leave any search_path behind.</summary>
    public const string Placeholder = "store.";

    /// <summary>Why this role cannot write to the store; null if it can.</summary>
    public string? WhyReadOnly { get; init; }

    /// <summary>Whether every role may read the server's system identifier, which is PostgreSQL's default.</summary>
    public bool ShowsServer { get; init; }

    /// <summary>Stand-ins for what an older schema lacks, so that a role that cannot migrate it can still read it.</summary>
    private string? StandIns { get; init; }

    /// <summary>What has to be added, each with the statement that adds it.</summary>
    public List<(string Part, string Statement)> Missing() =>
    [
        .. Tables.All.SelectMany(StatementsFor).Where(step => !Parts.Contains(step.Part)),
        .. Tables.Indexes.Where(index => !Parts.Contains(index.Name))
            .Select(index => (index.Name, $"CREATE INDEX {index.Name} ON store.{index.Table} {index.Definition}")),
    ];

    public bool Has(Table table, string column) => Parts.Contains($"{table.Name}.{column}");

    public StoreSchema WithStandIns() => this with { StandIns = $"WITH {string.Join(", ", Tables.All.Select(StandInFor))} " };

    public string Qualify(string sql) => StandIns is not null && sql.Contains(Placeholder, StringComparison.Ordinal)
        ? StandIns + sql.Replace(Placeholder, "", StringComparison.Ordinal)
        : sql.Replace(Placeholder, $"{Name}.", StringComparison.Ordinal);

    private IEnumerable<(string Part, string Statement)> StatementsFor(Table table)
    {
        var key = table.Key is null ? "" : $"PRIMARY KEY ({table.Key})";
        if (!Parts.Contains(table.Name))
        {
            var definition = string.Join<Column>(", ", table.Columns) + (key == "" ? "" : $", {key}");
            yield return (table.Name, $"CREATE TABLE store.{table.Name} ({definition})");
            yield break;
        }

        foreach (var column in table.Columns)
        {
            yield return ($"{table.Name}.{column.Name}", $"ALTER TABLE store.{table.Name} ADD COLUMN {column}");
        }

        if (key != "")
        {
            yield return ($"{table.Name} key", $"ALTER TABLE store.{table.Name} ADD {key}");
        }
    }

    private string StandInFor(Table table)
    {
        static string Absent(Column column) => column.Constraints.Split("DEFAULT ") is [_, var value]
            ? $"{value} AS {column.Name}"
            : $"NULL::{column.Type} AS {column.Name}";

        var columns = table.Columns.Select(column => Has(table, column.Name) ? column.Name : Absent(column));
        var source = Parts.Contains(table.Name) ? $"FROM {Name}.{table.Name}" : "WHERE false";
        return $"{table.Name} AS NOT MATERIALIZED (SELECT {string.Join(", ", columns)} {source})";
    }
}
