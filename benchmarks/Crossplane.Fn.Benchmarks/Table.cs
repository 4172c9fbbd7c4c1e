namespace Crossplane.Fn.Benchmarks;

/// <summary>Markdown on stdout, a row as soon as it is measured.</summary>
internal static class Table
{
    public static void Start(params string[] columns)
    {
        Row(columns);
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", columns.Length)) + "|");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
