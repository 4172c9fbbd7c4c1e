namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Reads the tables in Facts. Each belongs to one class, so it is read once, and only if a claim needs it.</summary>
internal static class FactFile
{
    public static IEnumerable<string> Lines(string name)
    {
        using var reader = new StreamReader(typeof(FactFile).Assembly.GetManifestResourceStream(name)!);
        while (reader.ReadLine() is { } line)
        {
            if (!line.StartsWith('#'))
            {
                yield return line;
            }
        }
    }

    public static IEnumerable<string> Words(string name) => Lines(name).SelectMany(line => line.Split(' '));
}
