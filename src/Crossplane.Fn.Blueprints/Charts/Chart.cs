using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Charts;

/// <summary>A Helm chart, with the charts that it holds under <c>charts/</c>.</summary>
internal sealed record Chart(ChartFiles Files, Document Metadata, IReadOnlyList<Chart> Subcharts)
{
    public const int MaxNesting = 8;

    public string Name => Metadata.Json["name"].AsText() ?? "";

    public string? Version => Metadata.SpellingOf("version");

    public IReadOnlyList<ChartDependency> Dependencies =>
        [.. Metadata.Json["dependencies"].Items().Select((entry, index) => ChartDependency.Read(Metadata, entry, index))];

    /// <summary>Reads a folder or a packaged chart.</summary>
    public static Chart? Read(string path, ICollection<Problem> problems)
    {
        var archives = new ArchiveReader();
        var chart = Directory.Exists(path)
            ? Read(ChartFiles.OfFolder(path), archives, depth: 0, problems)
            : Unpack(path, () => File.OpenRead(path), archives, depth: 0, problems);

        // What was left unread would look as if it were missing.
        return archives.IsSpent ? null : chart;
    }

    public Document? ReadValues(ICollection<Problem> problems) =>
        Files.Entries.ContainsKey("values.yaml") && YamlReader.ReadAsHelm(Files.Read("values.yaml"), problems) is [var values, ..]
            ? values
            : null;

    /// <summary>The files under <c>templates/</c>, but for the notes, which never reach the cluster.</summary>
    public IReadOnlyList<TextFile> ReadTemplates()
    {
        var templates = Files.Under("templates");
        return [.. templates.Entries.Keys.Where(name => name != "NOTES.txt").Select(templates.Read)];
    }

    private static Chart? Unpack(string name, Func<Stream> open, ArchiveReader archives, int depth, ICollection<Problem> problems)
    {
        try
        {
            return archives.IsSpent ? null : Read(archives.Read(name, open), archives, depth, problems);
        }
        catch (UnreadableException error)
        {
            problems.Add(error.Problem);
            return null;
        }
    }

    private static Chart? Read(ChartFiles files, ArchiveReader archives, int depth, ICollection<Problem> problems)
    {
        var location = new Location(files.PathOf("Chart.yaml"));
        if (depth > MaxNesting)
        {
            problems.Add(new Problem(location, "", $"charts are nested more than {MaxNesting} deep; flatten them"));
            return null;
        }

        var faults = problems.Count;
        var documents = files.Entries.ContainsKey("Chart.yaml") ? YamlReader.ReadAsHelm(files.Read("Chart.yaml"), problems) : [];
        if (documents is not [var metadata, ..])
        {
            if (problems.Count == faults)
            {
                problems.Add(new Problem(location, "", "is missing or empty; a chart needs it, with a name and a version"));
            }

            return null;
        }

        var held = files.Under("charts");
        var subcharts = held.Children.Where(name => name is not ['_' or '.', ..])
            .Select(name => ReadSubchart(held, name, archives, depth + 1, problems));
        return new Chart(files, metadata, [.. subcharts.OfType<Chart>()]);
    }

    private static Chart? ReadSubchart(
        ChartFiles held, string name, ArchiveReader archives, int depth, ICollection<Problem> problems)
    {
        if (Paths.IsArchive(name) && held.Entries.TryGetValue(name, out var open))
        {
            return Unpack(held.PathOf(name), open, archives, depth, problems);
        }

        return held.Entries.ContainsKey($"{name}/Chart.yaml") ? Read(held.Under(name), archives, depth, problems) : null;
    }
}

/// <summary>
/// An entry of a chart's <c>dependencies</c>. Its values are under its alias, which is its name where none is given.
/// </summary>
internal sealed record ChartDependency(string Field, string Name, string Alias, string? Version, string Repository)
{
    public bool IsDownloaded =>
        Repository.Contains("://", StringComparison.Ordinal) && !Repository.StartsWith("file:", StringComparison.Ordinal);

    public static ChartDependency Read(Document metadata, JsonNode? entry, int index)
    {
        var (field, name) = ($"dependencies[{index}]", entry.Field("name").AsText() ?? "");
        var version = entry.Field("version") is null ? null : metadata.SpellingOf($"{field}.version");
        return new ChartDependency(
            field, name, entry.Field("alias").AsText() ?? name, version, entry.Field("repository").AsText() ?? "");
    }
}
