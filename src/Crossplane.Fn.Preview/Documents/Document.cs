using System.Globalization;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>One YAML or JSON object from a user's file.</summary>
public sealed class Document
{
    private readonly YamlMap root;

    internal Document(YamlMap root)
    {
        this.root = root;
        ApiVersion = TextOf(root, "apiVersion");
        Kind = TextOf(root, "kind");
    }

    public JsonObject Json => field ??= root.ToJson().AsObject();

    public Location Location => root.Location;

    public string ApiVersion { get; }

    public string Kind { get; }

    public string Name => Json.Field("metadata").Field("name").AsText() ?? "";

    internal YamlMap Root => root;

    /// <summary>Stands for a file that holds nothing.</summary>
    public static Document Empty(string file) => new(new YamlMap(new Location(file), []));

    /// <summary>
    /// Where a field such as <c>spec.regions[1]</c> is written; for a missing one, where its nearest parent is.
    /// </summary>
    public Location Locate(string field) => Find(field).Location;

    /// <summary>A scalar as it was typed: <c>1.10</c> or <c>no</c>, where its value is 1.1 or false.</summary>
    public string? SpellingOf(string field) => (Find(field).Value as YamlScalar)?.Text;

    public Problem Error(string field, string message) => new(Locate(field), field, message);

    public Problem Warning(string field, string message) => Error(field, message) with { IsWarning = true };

    /// <summary>The objects in a list, as kubectl prints it, or else this document.</summary>
    public IEnumerable<Document> Flatten() =>
        Kind.EndsWith("List", StringComparison.Ordinal) && Find("items").Value is YamlList list
            ? list.Items.OfType<YamlMap>().Select(item => new Document(item))
            : [this];

    private static string TextOf(YamlMap map, string name) =>
        (map.Fields.FirstOrDefault(entry => entry.Name == name)?.Value as YamlScalar)?.Text ?? "";

    private (Location Location, YamlValue? Value) Find(string path)
    {
        var (location, value) = (root.Location, (YamlValue)root);
        while (path.Length > 0)
        {
            if (value is YamlMap map && FirstField(map, path) is { } found)
            {
                (location, value, path) = (found.Location, found.Value, path[found.Name.Length..].TrimStart('.'));
            }
            else if (value is YamlList list && FirstIndex(path) is { } index && index < list.Items.Count)
            {
                (location, value) = (list.Items[index].Location, list.Items[index]);
                path = path[(path.IndexOf(']', StringComparison.Ordinal) + 1)..].TrimStart('.');
            }
            else
            {
                return (location, null);
            }
        }

        return (location, value);
    }

    // A name may hold dots itself, as labels and PostgreSQL parameters do, so the longest one that fits is meant.
    private static YamlField? FirstField(YamlMap map, string path) => map.Fields
        .Where(entry => path.StartsWith(entry.Name, StringComparison.Ordinal))
        .Where(entry => path.Length == entry.Name.Length || path[entry.Name.Length] is '.' or '[')
        .MaxBy(entry => entry.Name.Length);

    private static int? FirstIndex(string path) =>
        path[0] == '[' && path.IndexOf(']', StringComparison.Ordinal) is > 0 and var end
        && int.TryParse(path.AsSpan(1, end - 1), NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            ? index
            : null;
}
